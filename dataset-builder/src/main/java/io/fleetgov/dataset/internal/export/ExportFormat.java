package io.fleetgov.dataset.internal.export;

import io.fleetgov.avro.DatasetRow;
import io.fleetgov.core.internal.Sha256;
import io.fleetgov.schemas.internal.files.AtomicFile;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Consumer;

/** The formats of an export. */
public enum ExportFormat {
  CSV,
  ARFF,
  PARQUET;

  public String extension() {
    return name().toLowerCase(Locale.ROOT);
  }

  /**
   * Writes a file whole or not at all, and returns its SHA-256. {@code rows} feeds its argument.
   */
  public String write(Path file, List<ExportColumn> columns, Consumer<Consumer<DatasetRow>> rows)
      throws IOException {
    MessageDigest digest = Sha256.newDigest();
    AtomicFile.write(
        file,
        out -> {
          try (RowWriter writer = open(new DigestOutputStream(out, digest), columns)) {
            rows.accept(
                row ->
                    write(
                        writer,
                        columns.stream().map(column -> column.value().apply(row)).toList()));
          } catch (UncheckedIOException e) {
            throw Objects.requireNonNull(e.getCause());
          }
        });
    return HexFormat.of().formatHex(digest.digest());
  }

  private static void write(RowWriter writer, List<Object> values) {
    try {
      writer.write(values);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private RowWriter open(OutputStream out, List<ExportColumn> columns) throws IOException {
    return switch (this) {
      case CSV -> new CsvRows(out, columns);
      case ARFF -> new ArffRows(out, columns);
      case PARQUET -> new ParquetRows(out, columns);
    };
  }
}
