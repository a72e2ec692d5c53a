package io.fleetgov.dataset.internal.export;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.fleetgov.schemas.internal.files.CsvWriter;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.util.List;
import java.util.stream.Collectors;

/** Weka's text format, in UTF-8. Weka's own saver would round, and bring its licence here. */
final class ArffRows implements RowWriter {
  private final Writer arff;

  ArffRows(OutputStream out, List<ExportColumn> columns) throws IOException {
    arff = new BufferedWriter(new OutputStreamWriter(out, UTF_8));
    arff.write("@relation fleetgov\n\n");
    for (ExportColumn column : columns) {
      String type =
          switch (column.type()) {
            case TEXT -> "string";
            case INTEGER, DOUBLE -> "numeric";
            case BOOLEAN -> "{false,true}";
          };
      arff.write("@attribute " + quote(column.name()) + " " + type + "\n");
    }
    arff.write("\n@data\n");
  }

  @Override
  public void write(List<Object> values) throws IOException {
    arff.write(values.stream().map(ArffRows::cell).collect(Collectors.joining(",", "", "\n")));
  }

  private static String cell(Object value) {
    if (value instanceof Double number) {
      return number.isNaN() ? "?" : CsvWriter.shortest(number);
    }
    return value instanceof String text ? quote(text) : value.toString();
  }

  private static String quote(String text) {
    return "'"
        + text.replace("\\", "\\\\")
            .replace("'", "\\'")
            .replace("\n", "\\n")
            .replace("\r", "\\r")
            .replace("\t", "\\t")
        + "'";
  }

  @Override
  public void close() throws IOException {
    arff.close();
  }
}
