package io.fleetgov.logs.internal.files;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.time.Duration;
import java.time.OffsetDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;

/** One of the many ways to save a log, drawn at random. It shares no code with the reader. */
final class Dialect {
  private static final String[] NAMES = {
    "Time",
    "p_ca",
    "Compressor speed",
    "Supply manifold pressure",
    "integrator",
    "Previous current",
    "demand",
    "Vehicle ID"
  };

  private record Scale(String unit, double factor, double offset) {}

  private static final List<Scale> PRESSURES =
      List.of(
          new Scale("Pa", 1, 0),
          new Scale("kPa", 1e3, 0),
          new Scale("mbar", 100, 0),
          new Scale("bar", 1e5, 0),
          new Scale("psia", 0.45359237 * 9.80665 / 0.0254 / 0.0254, 0),
          new Scale("barg", 1e5, 101_325),
          new Scale("kPa(g)", 1e3, 101_325),
          new Scale("mbar gauge", 100, 101_325));

  private final Random random;
  private final List<Scale> scales;
  private final String stamps;

  Dialect(Random random) {
    this.random = random;
    stamps =
        Reading.pick(
            random,
            "",
            "",
            "",
            "uuuu-MM-dd'T'HH:mm:ss.SSSXXX",
            "dd.MM.uuuu HH:mm:ss.SSS",
            "H:mm:ss.SSS",
            "d MMM uuuu h:mm:ss.SSS a");
    scales =
        List.of(
            stamps.isEmpty()
                ? any(
                    List.of(
                        new Scale("s", 1, 0),
                        new Scale("ms", 1e-3, 0),
                        new Scale("min", 60, 0),
                        new Scale("h", 3600, 0)))
                : new Scale("", 1, 0),
            any(PRESSURES),
            any(
                List.of(
                    new Scale("rad/s", 1, 0),
                    new Scale("rpm", 2 * Math.PI / 60, 0),
                    new Scale("krpm", 2000 * Math.PI / 60, 0))),
            any(PRESSURES),
            new Scale("kg", 1, 0),
            new Scale("A", 1, 0),
            new Scale("A", 1, 0),
            new Scale("", 1, 0));
  }

  /** Each row has time, from 0 and in whole milliseconds, the state, previous and demand. */
  byte[] write(String vehicleId, double[][] table) throws IOException {
    List<Integer> order = new ArrayList<>(IntStream.range(0, NAMES.length).boxed().toList());
    Collections.shuffle(order, random);
    String unitForm = Reading.pick(random, "%s (%s)", "%s [%s]", "%s_%s", "%s, %s", "");
    boolean capitals = random.nextBoolean();
    List<List<Object>> rows = new ArrayList<>();
    rows.add(
        order.stream()
            .<Object>map(
                i -> {
                  String name = capitals ? NAMES[i].toUpperCase(Locale.ROOT) : NAMES[i];
                  return unitForm.isEmpty() || scales.get(i).unit.isEmpty()
                      ? name
                      : unitForm.formatted(name, scales.get(i).unit);
                })
            .toList());
    rows.add(
        unitForm.isEmpty()
            ? order.stream().<Object>map(i -> scales.get(i).unit).toList()
            : List.of());
    for (double[] row : table) {
      rows.add(order.stream().map(i -> i < row.length ? cell(i, row[i]) : vehicleId).toList());
    }
    String title = Reading.pick(random, "", "Test run 12", "# 100 Hz, cell 3", "Pr\u00fcfstand 2");
    byte[] bytes = random.nextInt(5) == 0 ? workbook(title, rows) : text(title, rows);
    return random.nextInt(4) == 0 ? Reading.gzip(bytes) : bytes;
  }

  private Object cell(int column, double value) {
    if (column == 0 && !stamps.isEmpty()) {
      return OffsetDateTime.parse("2019-03-04T23:59:59.980+01:00")
          .plus(Duration.ofMillis(Math.round(1000 * value)))
          .format(DateTimeFormatter.ofPattern(stamps, Locale.US));
    }
    return (value - scales.get(column).offset) / scales.get(column).factor;
  }

  private byte[] text(String title, List<List<Object>> rows) {
    String separator = Reading.pick(random, ",", ";", "\t", "|", ", ", " ");
    char mark = !separator.contains(",") && random.nextBoolean() ? ',' : '.';
    boolean quoteAll = random.nextInt(4) == 0;
    boolean spaces = separator.equals(" ");
    List<String> lines = new ArrayList<>(List.of(title));
    for (List<Object> row : rows) {
      lines.add(
          row.stream()
              .map(
                  cell ->
                      cell instanceof Double ? cell.toString().replace('.', mark) : cell.toString())
              .map(cell -> spaces && cell.isEmpty() ? "-" : cell)
              .map(
                  cell ->
                      quoteAll
                              || cell.contains(separator.substring(0, 1))
                              || cell.matches("(?s).*[\"\n].*")
                          ? '"' + cell.replace("\"", "\"\"") + '"'
                          : cell)
              .collect(Collectors.joining(separator)));
    }
    String text =
        String.join(Reading.pick(random, "\n", "\r\n", "\r", "\n\n"), lines)
            + Reading.pick(random, "", "\n");
    String encoding = Reading.pick(random, "UTF-8", "UTF-16LE", "UTF-16BE", "windows-1252");
    return ((encoding.startsWith("UTF") && random.nextBoolean() ? "\uFEFF" : "") + text)
        .getBytes(Charset.forName(encoding));
  }

  private static byte[] workbook(String title, List<List<Object>> rows) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try (Workbook book = new Workbook(out, "fleetgov", "1.0")) {
      Worksheet sheet = book.newWorksheet("log");
      sheet.value(0, 0, title);
      for (int row = 0; row < rows.size(); row++) {
        for (int column = 0; column < rows.get(row).size(); column++) {
          if (rows.get(row).get(column) instanceof Double number) {
            sheet.value(row + 1, column, number);
          } else {
            sheet.value(row + 1, column, rows.get(row).get(column).toString());
          }
        }
      }
    }
    return out.toByteArray();
  }

  private Scale any(List<Scale> options) {
    return options.get(random.nextInt(options.size()));
  }
}
