package io.fleetgov.dataset.internal.export;

import io.fleetgov.schemas.internal.files.CsvWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;

/** CSV with one row of headings, which is also a valid log. */
final class CsvRows implements RowWriter {
  private final CsvWriter csv;

  CsvRows(OutputStream out, List<ExportColumn> columns) throws IOException {
    csv = new CsvWriter(out);
    csv.write(columns.stream().map(ExportColumn::name).toList());
  }

  @Override
  public void write(List<Object> values) throws IOException {
    csv.write(values);
  }

  @Override
  public void close() throws IOException {
    csv.close();
  }
}
