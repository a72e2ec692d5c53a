package io.fleetgov.dataset.internal.export;

import blue.strategic.parquet.ParquetWriter;
import blue.strategic.parquet.ValueWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;
import org.apache.parquet.schema.Types;

/** Parquet with Snappy. Its writer takes only a file, so it goes through a temporary one. */
final class ParquetRows implements RowWriter {
  private final OutputStream out;
  private final List<ExportColumn> columns;
  private final Path scratch;
  private final ParquetWriter<List<Object>> parquet;

  ParquetRows(OutputStream out, List<ExportColumn> columns) throws IOException {
    this.out = out;
    this.columns = columns;
    MessageType schema =
        new MessageType("fleetgov", columns.stream().map(ParquetRows::field).toList());
    scratch = Files.createTempFile("fleetgov", ".parquet");
    parquet = ParquetWriter.writeFile(schema, scratch.toFile(), this::fill);
  }

  @Override
  public void write(List<Object> values) throws IOException {
    parquet.write(values);
  }

  private void fill(List<Object> values, ValueWriter record) {
    for (int i = 0; i < values.size(); i++) {
      if (!ExportColumn.isMissing(values.get(i))) {
        record.write(columns.get(i).name(), values.get(i));
      }
    }
  }

  private static Type field(ExportColumn column) {
    return switch (column.type()) {
      case TEXT ->
          Types.required(PrimitiveTypeName.BINARY)
              .as(LogicalTypeAnnotation.stringType())
              .named(column.name());
      case INTEGER -> Types.required(PrimitiveTypeName.INT64).named(column.name());
      case DOUBLE -> Types.optional(PrimitiveTypeName.DOUBLE).named(column.name());
      case BOOLEAN -> Types.required(PrimitiveTypeName.BOOLEAN).named(column.name());
    };
  }

  @Override
  public void close() throws IOException {
    try {
      parquet.close();
      Files.copy(scratch, out);
    } finally {
      Files.delete(scratch);
    }
  }
}
