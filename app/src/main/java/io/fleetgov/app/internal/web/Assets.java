package io.fleetgov.app.internal.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The pages, scripts and styles in the jar. */
public final class Assets {
  private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/dist/";
  private static final Pattern SLOT = Pattern.compile("/\\*\\{(\\w+)}\\*/");

  private Assets() {}

  /** The styles that all pages share, and then a page's own. */
  public static String styles(List<String> own) {
    return resource(UPLOT + "uPlot.min.css") + join(List.of("report.css")) + join(own);
  }

  /** The same for scripts. */
  public static String scripts(List<String> own) {
    return resource(UPLOT + "uPlot.iife.min.js")
        + join(List.of("data.js", "terms.js", "charts.js", "page.js"))
        + join(own);
  }

  /** A template, with its data and its other slots filled. */
  public static String page(String template, JsonNode data, Map<String, String> others) {
    Map<String, String> slots = new HashMap<>(others);
    slots.put("vehicle", resource("/web/vehicle.html"));
    // With no "<" left, a vehicle's id cannot end the script element that holds it.
    slots.put("data", data.toString().replace("<", "\\u003c"));
    return SLOT.matcher(resource("/web/" + template))
        .replaceAll(
            slot -> Matcher.quoteReplacement(Objects.requireNonNull(slots.get(slot.group(1)))));
  }

  private static String join(List<String> names) {
    return names.stream().map(name -> resource("/web/" + name)).collect(Collectors.joining());
  }

  private static String resource(String name) {
    try (InputStream in = Assets.class.getResourceAsStream(name)) {
      return new String(Objects.requireNonNull(in, name).readAllBytes(), UTF_8) + "\n";
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
