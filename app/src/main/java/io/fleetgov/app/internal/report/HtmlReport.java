package io.fleetgov.app.internal.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.fleetgov.app.internal.web.Assets;
import io.fleetgov.schemas.internal.BadInputException;
import io.fleetgov.schemas.internal.files.AtomicFile;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;

/** One HTML file that holds its data, its scripts and its styles, and fetches nothing. */
final class HtmlReport {

  private HtmlReport() {}

  static void write(Path file, Outcome outcome, VehicleTraces traces) {
    ObjectNode data = traces.toJson();
    data.set("figures", outcome.figures().toJson());
    data.set("verdict", outcome.verdict().toJson());
    write(file, "report.html", List.of("fleet-parts.js", "shadow.js", "report.js"), data);
  }

  /** Fills a template. Its own scripts run after those that all pages share. */
  static void write(Path file, String template, List<String> scripts, ObjectNode data) {
    String page =
        Assets.page(
            template,
            data,
            Map.of("styles", Assets.styles(List.of()), "scripts", Assets.scripts(scripts)));
    try {
      AtomicFile.write(file, out -> out.write(page.getBytes(UTF_8)));
    } catch (IOException e) {
      throw BadInputException.cannot("write", file, e);
    }
  }

  /** Seven digits are finer than a pixel, and halve the page's size. */
  static void putColumn(ObjectNode parent, String name, DoubleStream values) {
    MathContext digits = new MathContext(7);
    ArrayNode column = parent.putArray(name);
    values.forEach(
        value ->
            column.add(
                Double.isFinite(value)
                    ? Double.valueOf(new BigDecimal(value, digits).doubleValue())
                    : null));
  }
}
