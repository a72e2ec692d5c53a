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
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;
import org.jspecify.annotations.Nullable;

/** Writes a CSV file whole or not at all, with numbers at full precision and text kept inert. */
final class CsvOutput {
  private static final CSVFormat FORMAT =
      CSVFormat.DEFAULT.builder().setRecordSeparator('\n').get();

  /** A spreadsheet runs a cell that begins like this as a formula. */
  private static final Pattern FORMULA = Pattern.compile("[=+\\-@\\t\\r]");

  private final CSVPrinter printer;

  private CsvOutput(CSVPrinter printer) {
    this.printer = printer;
  }

  static void write(Path file, List<String> headings, Consumer<CsvOutput> rows) {
    try {
      AtomicFile.write(
          file,
          out -> {
            try (CSVPrinter printer =
                FORMAT.print(new BufferedWriter(new OutputStreamWriter(out, UTF_8)))) {
              printer.printRecord(headings);
              rows.accept(new CsvOutput(printer));
            } catch (UncheckedIOException e) {
              throw Objects.requireNonNull(e.getCause());
            }
          });
    } catch (IOException e) {
      throw BadInputException.cannot("write", file, e);
    }
  }

  /** Writes a row of texts and doubles. NaN leaves its cell empty. */
  void row(List<?> cells) {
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
