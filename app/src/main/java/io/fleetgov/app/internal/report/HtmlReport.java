package io.fleetgov.app.internal.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.fleetgov.core.internal.AtomicFile;
import io.fleetgov.core.internal.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;

/** One HTML file that holds its data, its scripts and its styles, and fetches nothing. */
final class HtmlReport {
  private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/dist/";
  private static final Pattern SLOT = Pattern.compile("/\\*\\{(\\w+)}\\*/");

  private HtmlReport() {}

  static void write(Path file, Figures figures, VehicleTraces traces) {
    ObjectNode data = traces.toJson();
    data.set("figures", figures.toJson());
    write(file, "report.html", List.of("shadow.js", "report.js"), data);
  }

  /** Fills a template. Its own scripts run after those that all pages share. */
  static void write(Path file, String template, List<String> scripts, ObjectNode data) {
    Map<String, String> slots =
        Map.of(
            "styles", resource(UPLOT + "uPlot.min.css") + resource("/web/report.css"),
            "scripts",
                resource(UPLOT + "uPlot.iife.min.js")
                    + resource("/web/charts.js")
                    + resource("/web/page.js")
                    + scripts.stream()
                        .map(name -> resource("/web/" + name))
                        .collect(Collectors.joining()),
            // With no "<" left, a vehicle's id cannot end the script element that holds it.
            "data", data.toString().replace("<", "\\u003c"));
    String page =
        SLOT.matcher(resource("/web/" + template))
            .replaceAll(
                slot -> Matcher.quoteReplacement(Objects.requireNonNull(slots.get(slot.group(1)))));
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

  private static String resource(String name) {
    try (InputStream in = HtmlReport.class.getResourceAsStream(name)) {
      return new String(Objects.requireNonNull(in, name).readAllBytes(), UTF_8) + "\n";
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
