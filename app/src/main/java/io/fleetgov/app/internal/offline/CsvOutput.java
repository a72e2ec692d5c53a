package io.fleetgov.app.internal.offline;

import io.fleetgov.schemas.internal.BadInputException;
import io.fleetgov.schemas.internal.files.AtomicFile;
import io.fleetgov.schemas.internal.files.CsvWriter;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** A CSV file, written whole or not at all, with numbers at full precision and text kept inert. */
public record CsvOutput(Path file, BooleanSupplier stopped) {

  /** Takes rows of texts and doubles. NaN leaves its cell empty. */
  interface Rows {
    void add(List<?> cells);
  }

  void write(List<String> headings, Consumer<Rows> content) {
    try {
      AtomicFile.write(
          file,
          out -> {
            try (CsvWriter csv = new CsvWriter(out)) {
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

  private void print(CsvWriter csv, List<?> cells) {
    if (stopped.getAsBoolean()) {
      throw new CancellationException("stopped, so " + file + " was not written");
    }
    try {
      csv.write(cells);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
