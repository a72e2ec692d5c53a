package io.fleetgov.logs.internal.table;

import io.fleetgov.core.internal.Text;
import io.fleetgov.schemas.internal.BadInputException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;

/** Opens an xlsx file once its sizes and checksums are found good. Its reader checks neither. */
final class WorkbookArchive {
  static final int MAX_BYTES = 100 << 20;
  static final long MAX_UNPACKED_BYTES = 1L << 30;

  private WorkbookArchive() {}

  static ReadableWorkbook open(String name, Source source) throws IOException {
    byte[] bytes = source.head(MAX_BYTES + 1);
    if (bytes.length > MAX_BYTES) {
      throw tooLarge(name);
    }
    boolean styled;
    try (ZipFile zip = ZipFile.builder().setByteArray(bytes).get()) {
      List<ZipArchiveEntry> parts = Collections.list(zip.getEntries());
      if (parts.stream().noneMatch(part -> part.getName().endsWith("workbook.xml"))) {
        throw new BadInputException(
            name
                + ": it is a zip archive but no xlsx workbook; unzip it, or save it as xlsx or CSV");
      } else if (parts.stream().mapToDouble(ZipArchiveEntry::getSize).sum() > MAX_UNPACKED_BYTES) {
        throw tooLarge(name);
      }
      for (ZipArchiveEntry part : parts) {
        requireIntact(zip, part);
      }
      styled = parts.stream().anyMatch(part -> part.getName().endsWith("styles.xml"));
    }
    return new ReadableWorkbook(new ByteArrayInputStream(bytes), new ReadingOptions(styled, true));
  }

  private static void requireIntact(ZipFile zip, ZipArchiveEntry part) throws IOException {
    try (CheckedInputStream in = new CheckedInputStream(zip.getInputStream(part), new CRC32())) {
      in.skipNBytes(part.getSize());
      if (in.read() >= 0 || in.getChecksum().getValue() != part.getCrc()) {
        throw new IOException(part.getName() + " fails its checksum");
      }
    }
  }

  private static BadInputException tooLarge(String name) {
    return new BadInputException(
        Text.format(
            "%s: a workbook may have %d MiB, and %d GiB unpacked; save the sheet as CSV",
            name, MAX_BYTES >> 20, MAX_UNPACKED_BYTES >> 30));
  }
}
