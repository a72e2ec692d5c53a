package io.fleetgov.schemas.internal.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.io.BufferedWriter;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.util.List;
import java.util.regex.Pattern;

/** Writes CSV in UTF-8, with numbers at full precision and text kept inert. */
public final class CsvWriter implements Closeable {
  /** Also what only some readers split, trim or skip at. */
  private static final Pattern NEEDS_QUOTES = Pattern.compile("[\",;|\\p{Cc}]|^[# ]| $");

  private final Writer csv;

  public CsvWriter(OutputStream out) {
    csv = new BufferedWriter(new OutputStreamWriter(out, UTF_8), 1 << 16);
  }

  /** The shortest text that reads back as the same double. JDK 17's own is several times slower. */
  public static String shortest(double number) {
    return NumberOutput.toString(number, true);
  }

  /** Takes texts, numbers and truth values. NaN leaves its cell empty. */
  public void write(List<?> cells) throws IOException {
    StringBuilder line = new StringBuilder();
    for (Object cell : cells) {
      if (cell instanceof Double number) {
        line.append(number.isNaN() ? "" : shortest(number));
      } else {
        line.append(cell instanceof String text ? inert(text) : cell);
      }
      line.append(',');
    }
    line.setCharAt(line.length() - 1, '\n');
    csv.append(line);
  }

  private static String inert(String text) {
    String guarded = FormulaGuard.add(text);
    return NEEDS_QUOTES.matcher(guarded).find()
        ? '"' + guarded.replace("\"", "\"\"") + '"'
        : guarded;
  }

  @Override
  public void close() throws IOException {
    csv.close();
  }
}
