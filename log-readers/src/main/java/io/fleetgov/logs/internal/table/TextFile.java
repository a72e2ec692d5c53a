package io.fleetgov.logs.internal.table;

import io.fleetgov.schemas.internal.BadInputException;
import io.fleetgov.schemas.internal.files.Encodings;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A table as text, whatever it came in.
 *
 * @param name for messages
 * @param format what it came in
 * @param sheet null unless that was a workbook
 * @param timeColumns those that are each the time of the columns after it, if its format shows that
 */
record TextFile(
    String name,
    Source source,
    Charset charset,
    boolean gzipped,
    Format format,
    @Nullable String sheet,
    List<Integer> timeColumns)
    implements AutoCloseable {
  static TextFile ofText(String name, Source source, byte[] head, ReadOptions options)
      throws IOException {
    Charset known = Encodings.markedBy(head).orElse(options.charset());
    return new TextFile(
        name,
        source,
        known != null ? known : CodePages.detect(name, source),
        source.isGzipped(),
        Format.TEXT,
        null,
        List.of());
  }

  /**
   * Whether fleetgov wrote it, so that its cells cannot have shifted and its numbers have points.
   */
  boolean isCopy() {
    return format != Format.TEXT;
  }

  BufferedReader reader() throws IOException {
    return Encodings.reader(source.open("reading"), charset);
  }

  /** Its first characters, or all of them if it has fewer. */
  String top(int chars) {
    CharBuffer top = CharBuffer.allocate(chars);
    try (BufferedReader reader = reader()) {
      for (int read = 0; read >= 0 && top.hasRemaining(); ) {
        read = reader.read(top);
      }
    } catch (IOException e) {
      throw unreadable(e);
    }
    return top.flip().toString();
  }

  BadInputException unreadable(IOException cause) {
    return source.unreadable(name, cause);
  }

  BadInputException error(String message) {
    return new BadInputException(name + ": " + message);
  }

  BadInputException error(long line, String message) {
    return error("line " + line + ": " + message);
  }

  @Override
  public void close() {
    source.close();
  }
}
