package io.fleetgov.producers.internal.table;

import io.fleetgov.core.internal.BadInputException;
import java.io.FilterReader;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVException;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.jspecify.annotations.Nullable;

/** Splits a file into rows of cells, passing over the empty ones. */
final class CellReader implements AutoCloseable {
  /** Also ends the search for a closing quote, which would otherwise take in the whole file. */
  static final int MAX_ROW_CHARS = 1 << 20;

  static final int MAX_COLUMNS = 4096;

  private static final Pattern PADDING = Pattern.compile("^\\h++|(?<!\\h)\\h++$");

  /** Text that cannot be split with the separator tried. */
  static final class SplitException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private SplitException(long line, String why) {
      super("line " + line + ": " + why);
    }
  }

  private final TextFile file;
  private final Separator separator;
  private final CSVParser parser;
  private final Iterator<CSVRecord> records;
  private long line;
  private int rowChars;

  CellReader(TextFile file, Separator separator) {
    this.file = file;
    this.separator = separator;
    try {
      parser =
          CSVFormat.DEFAULT
              .builder()
              .setDelimiter(separator.character)
              .setIgnoreEmptyLines(false)
              .setIgnoreSurroundingSpaces(separator != Separator.SPACES)
              .setTrailingData(true)
              .get()
              .parse(limited(file.reader()));
    } catch (IOException e) {
      throw BadInputException.cannot("read", file.path(), e);
    }
    records = parser.iterator();
  }

  /** The next row that has any text, or null at the end. */
  @Nullable Cells next() {
    try {
      while (true) {
        line = parser.getCurrentLineNumber() + 1;
        rowChars = 0;
        if (!records.hasNext()) {
          return null;
        }
        List<String> texts = texts(records.next());
        if (!texts.isEmpty()) {
          return new Cells(line, texts);
        }
      }
    } catch (UncheckedIOException e) {
      if (e.getCause() instanceof CSVException) {
        throw new SplitException(line, "a quote opens a cell and never closes");
      }
      throw BadInputException.cannot("read", file.path(), Objects.requireNonNull(e.getCause()));
    }
  }

  private List<String> texts(CSVRecord record) {
    List<String> texts = new ArrayList<>(record.size());
    for (String cell : record) {
      if (!cell.isEmpty() || separator != Separator.SPACES) {
        texts.add(trim(cell));
      }
    }
    while (!texts.isEmpty() && texts.get(texts.size() - 1).isEmpty()) {
      texts.remove(texts.size() - 1);
    }
    if (texts.size() > MAX_COLUMNS) {
      throw new SplitException(line, "it has more than " + MAX_COLUMNS + " columns");
    }
    return texts;
  }

  /** Spreadsheets pad with no-break spaces too, which {@link String#strip} leaves. */
  private static String trim(String cell) {
    return cell.indexOf('\u00A0') < 0 ? cell.strip() : PADDING.matcher(cell).replaceAll("");
  }

  private Reader limited(Reader text) {
    return new FilterReader(text) {
      @Override
      public int read(char[] buffer, int offset, int length) throws IOException {
        int read = super.read(buffer, offset, length);
        rowChars += Math.max(0, read);
        if (rowChars > MAX_ROW_CHARS) {
          throw new SplitException(
              line, "it is longer than " + MAX_ROW_CHARS + " characters, or a quote never closes");
        }
        return read;
      }
    };
  }

  @Override
  public void close() {
    try {
      parser.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
