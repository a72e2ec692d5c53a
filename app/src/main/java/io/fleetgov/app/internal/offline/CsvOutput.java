package io.fleetgov.app.internal.offline;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.io.NumberOutput;
import io.fleetgov.core.internal.AtomicFile;
import io.fleetgov.core.internal.BadInputException;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.apache.commons.csv.CSVFormat;

/** A CSV file, written whole or not at all, with numbers at full precision and text kept inert. */
public record CsvOutput(Path file, BooleanSupplier stopped) {

  /** A spreadsheet runs a cell that begins like this as a formula. */
  private static final String FORMULA_STARTS = "=+-@\t\r";

  /** Takes rows of texts and doubles. NaN leaves its cell empty. */
  interface Rows {
    void add(List<?> cells);
  }

  void write(List<String> headings, Consumer<Rows> content) {
    try {
      AtomicFile.write(
          file,
          out -> {
            try (Writer csv = new BufferedWriter(new OutputStreamWriter(out, UTF_8), 1 << 16)) {
              print(csv, headings);
              content.accept(cells -> print(csv, cells));
            } catch (UncheckedIOException e) {
              throw Objects.requireNonNull(e.getCause());
            }
          });
    } catch (IOException e) {
      throw BadInputException.cannot("write", file, e);
    }
  }

  private void print(Writer csv, List<?> cells) {
    if (stopped.getAsBoolean()) {
      throw new CancellationException("stopped, so " + file + " was not written");
    }
    try {
      StringBuilder line = new StringBuilder();
      for (int i = 0; i < cells.size(); i++) {
        append(line, cells.get(i), i == 0);
      }
      csv.append(line.append('\n'));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static void append(StringBuilder line, Object cell, boolean first) throws IOException {
    if (cell instanceof Double number) {
      // A number needs no quotes, and Jackson prints it several times quicker than JDK 17 does.
      line.append(first ? "" : ",")
          .append(number.isNaN() ? "" : NumberOutput.toString(number, true));
    } else {
      String text = cell.toString();
      boolean formula =
          cell instanceof String && !text.isEmpty() && FORMULA_STARTS.indexOf(text.charAt(0)) >= 0;
      CSVFormat.DEFAULT.print(formula ? "'" + text : text, line, first);
    }
  }
}
