package io.fleetgov.app.internal.offline;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.fleetgov.core.internal.AtomicFile;
import io.fleetgov.core.internal.BadInputException;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;
import org.jspecify.annotations.Nullable;

/** A CSV file, written whole or not at all, with numbers at full precision and text kept inert. */
public record CsvOutput(Path file, BooleanSupplier stopped) {
  private static final CSVFormat FORMAT =
      CSVFormat.DEFAULT.builder().setRecordSeparator('\n').get();

  /** A spreadsheet runs a cell that begins like this as a formula. */
  private static final Pattern FORMULA = Pattern.compile("[=+\\-@\\t\\r]");

  /** Takes rows of texts and doubles. NaN leaves its cell empty. */
  interface Rows {
    void add(List<?> cells);
  }

  void write(List<String> headings, Consumer<Rows> content) {
    try {
      AtomicFile.write(
          file,
          out -> {
            try (CSVPrinter printer =
                FORMAT.print(new BufferedWriter(new OutputStreamWriter(out, UTF_8)))) {
              printer.printRecord(headings);
              content.accept(cells -> print(printer, cells));
            } catch (UncheckedIOException e) {
              throw Objects.requireNonNull(e.getCause());
            }
          });
    } catch (IOException e) {
      throw BadInputException.cannot("write", file, e);
    }
  }

  private void print(CSVPrinter printer, List<?> cells) {
    if (stopped.getAsBoolean()) {
      throw new CancellationException("stopped, so " + file + " was not written");
    }
    try {
      printer.printRecord(cells.stream().map(CsvOutput::cell));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static @Nullable Object cell(Object value) {
    if (value instanceof String text) {
      return FORMULA.matcher(text).lookingAt() ? "'" + text : text;
    }
    return value.equals(Double.NaN) ? null : value;
  }
}
