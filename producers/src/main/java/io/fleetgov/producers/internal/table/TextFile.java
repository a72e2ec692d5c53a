package io.fleetgov.producers.internal.table;

import io.fleetgov.core.internal.BadInputException;
import io.fleetgov.core.internal.Encodings;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;

/** A file that has been found to hold text, and in which encoding. */
record TextFile(Path path, Charset charset) {
  /** The first bytes of formats that people may bring instead, read as Latin-1, and the way out. */
  private static final Map<String, String> OTHER_FORMATS =
      Map.of(
          "PK\3\4",
          "a workbook or zip archive; save the sheet as CSV",
          "\320\317\21\340",
          "an Excel workbook; save the sheet as CSV",
          "\37\213",
          "compressed; unpack it with gunzip",
          "MATLAB ",
          "a MATLAB file; export it as CSV with writetable",
          "MDF  ",
          "an MDF file; export it as CSV with asammdf",
          "{",
          "JSON, not a table; a model file goes to --model",
          "PAR1",
          "a Parquet file; export it as CSV");

  static TextFile open(Path path) {
    if (Files.exists(path) && !Files.isRegularFile(path)) {
      throw new BadInputException(path + ": it is a folder or a pipe, and a file is needed");
    }
    try (InputStream in = Files.newInputStream(path)) {
      String head = new String(in.readNBytes(512), StandardCharsets.ISO_8859_1);
      OTHER_FORMATS.forEach(
          (magic, remedy) -> {
            if (head.startsWith(magic)) {
              throw new BadInputException(path + ": it is " + remedy);
            }
          });
      if (head.contains("\0\0\0")) {
        throw new BadInputException(
            path + ": it is not text in UTF-8 or UTF-16; save it as CSV in UTF-8");
      }
      return new TextFile(path, Encodings.detect(() -> Files.newInputStream(path)));
    } catch (IOException e) {
      throw BadInputException.cannot("read", path, e);
    }
  }

  BufferedReader reader() throws IOException {
    return Encodings.reader(Files.newInputStream(path), charset);
  }

  BadInputException error(String message) {
    return new BadInputException(path + ": " + message);
  }

  BadInputException error(long line, String message) {
    return error("line " + line + ": " + message);
  }
}
