package io.fleetgov.logs.internal.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.fleetgov.schemas.internal.BadInputException;
import io.fleetgov.schemas.internal.files.Encodings;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * A table as text, whatever it came in.
 *
 * @param name for messages
 * @param sheet null unless it came in a workbook
 */
record TextFile(
    String name, Source source, Charset charset, boolean gzipped, @Nullable String sheet)
    implements AutoCloseable {

  static TextFile open(Path path, ReadOptions options, Progress progress) {
    String name = Table.nameOf(path);
    if (Files.isDirectory(path) && !path.equals(Table.STANDARD_INPUT)) {
      throw new BadInputException(name + ": it is a folder, and a file is needed");
    }
    Source source;
    try {
      source =
          path.equals(Table.STANDARD_INPUT)
              ? Source.ofPipe(name, System.in, progress)
              : Source.ofFile(path, progress);
    } catch (IOException e) {
      throw BadInputException.cannot("read", name, e);
    }
    TextFile raw = new TextFile(name, source, UTF_8, source.isGzipped(), null);
    try {
      return raw.identify(options, progress);
    } catch (RuntimeException e) {
      raw.close();
      throw e;
    }
  }

  private TextFile identify(ReadOptions options, Progress progress) {
    try {
      byte[] head = source.head(Format.HEAD_BYTES);
      Format format = Format.of(name, head);
      if (format == Format.GZIP) {
        throw error("it is gzipped twice; unpack it once with gunzip");
      } else if (format == Format.ZIP) {
        try (source) {
          return Workbook.read(name, source, options.sheet(), progress);
        }
      }
      Charset known = Encodings.markedBy(head).orElse(options.charset());
      return new TextFile(
          name, source, known != null ? known : CodePages.detect(name, source), gzipped, null);
    } catch (IOException e) {
      throw unreadable(e);
    }
  }

  boolean isSheet() {
    return sheet != null;
  }

  BufferedReader reader() throws IOException {
    return Encodings.reader(source.open("reading"), charset);
  }

  BadInputException unreadable(IOException cause) {
    return source.isGzipped()
        ? new BadInputException(
            name
                + ": its gzip data are damaged or cut short; copy it again, or save what is left with zcat",
            cause)
        : BadInputException.cannot("read", name, cause);
  }

  BadInputException error(String message) {
    return new BadInputException(name + ": " + message);
  }

  BadInputException error(long line, String message) {
    return error("line " + line + ": " + message);
  }

  @Override
  public void close() {
    try {
      source.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
