package io.fleetgov.dataset.internal;

import io.fleetgov.avro.DatasetSegment;
import io.fleetgov.core.internal.Sha256;
import io.fleetgov.schemas.internal.BadInputException;
import io.fleetgov.schemas.internal.files.AtomicFile;
import io.fleetgov.schemas.internal.format.ColumnWriter;
import io.fleetgov.schemas.internal.format.RecordFormats;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Consumer;
import org.apache.avro.Schema;
import org.apache.avro.file.CodecFactory;
import org.apache.avro.file.DataFileStream;
import org.apache.avro.file.DataFileWriter;
import org.apache.avro.specific.SpecificDatumReader;
import org.apache.avro.specific.SpecificRecord;

/** The folder of a dataset's Avro container files. */
final class Segments {
  static {
    RecordFormats.trustGeneratedClasses();
  }

  private final Path folder;

  Segments(Path folder) {
    this.folder = folder;
  }

  private static String hashOf(Path file) throws IOException {
    MessageDigest digest = Sha256.newDigest();
    try (InputStream in = new DigestInputStream(Files.newInputStream(file), digest)) {
      in.transferTo(OutputStream.nullOutputStream());
    }
    return HexFormat.of().formatHex(digest.digest());
  }

  /** Writes one file, or none if there are no records. */
  <T extends SpecificRecord> List<DatasetSegment> write(String name, List<T> records)
      throws IOException {
    if (records.isEmpty()) {
      return List.of();
    }
    Schema schema = records.get(0).getSchema();
    Path file = folder.resolve(name);
    AtomicFile.write(
        file,
        out -> {
          try (var writer = new DataFileWriter<>(new ColumnWriter<T>(schema))) {
            writer.setCodec(CodecFactory.deflateCodec(1)).create(schema, out);
            for (T record : records) {
              writer.append(record);
            }
          }
        });
    return List.of(new DatasetSegment(name, (long) records.size(), hashOf(file)));
  }

  /** Checks the file against its hash first. */
  <T extends SpecificRecord> void read(DatasetSegment segment, Class<T> type, Consumer<T> handler) {
    Path file = folder.resolve(segment.getFile());
    try (InputStream in = Files.newInputStream(file)) {
      if (!hashOf(file).equals(segment.getSha256())) {
        throw new BadInputException(file + ": it has changed since it was written; restore it");
      }
      try (var records = new DataFileStream<>(in, new SpecificDatumReader<>(type))) {
        records.forEach(handler);
      }
    } catch (IOException e) {
      throw BadInputException.cannot("read", file, e);
    }
  }
}
