package io.fleetgov.logs.internal.table;

import java.io.FilterReader;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Iterator;
import java.util.Objects;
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
      throw file.unreadable(e);
    }
    records = parser.iterator();
  }

  /** The next row that has any text, or null at the end. */
  @Nullable Cells next() {
    try {
      while (true) {
        line = (file.isCopy() ? parser.getRecordNumber() : parser.getCurrentLineNumber()) + 1;
        rowChars = 0;
        if (!records.hasNext()) {
          return null;
        }
        Cells cells = Cells.of(line, Arrays.asList(records.next().values()), separator);
        if (cells.size() > MAX_COLUMNS) {
          throw new SplitException(
              line,
              "it has more than " + MAX_COLUMNS + " columns; export only those that are needed");
        } else if (cells.size() > 0) {
          return cells;
        }
      }
    } catch (UncheckedIOException e) {
      if (e.getCause() instanceof CSVException) {
        throw new SplitException(line, "a quote opens a cell and never closes");
      }
      throw file.unreadable(Objects.requireNonNull(e.getCause()));
    }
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
