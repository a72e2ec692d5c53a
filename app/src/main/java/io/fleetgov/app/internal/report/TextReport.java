package io.fleetgov.app.internal.report;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.fleetgov.core.internal.Text;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Cuts a report down to what a terminal can show. The JSON form has every row and column. */
public final class TextReport {
  private static final int VEHICLE_ROWS = 10;
  private static final int FAULT_ROWS = 25;
  private static final int WINDOWS = 6;
  private static final int PLACE_ROWS = 5;

  /** Only so many of the newest models are shown in detail. */
  private static final int MODELS = 4;

  /** Samples shown to either side of an episode's worst. */
  private static final int TRACE_REACH = 3;

  private static final List<String> MODEL_COLUMNS =
      List.of(
          "version",
          "active_samples",
          "nominal_rmse_a",
          "proposal_rmse_a",
          "proposal_p99_a",
          "proposal_worst_a",
          "proposal_violations",
          "corrections",
          "stalls");

  private TextReport() {}

  /** Also takes a summary alone, or a list of models. */
  public static Figures of(Figures report) {
    ObjectNode text = report.toJson();
    JsonNode comparisons = take(text, "comparisons");
    JsonNode vehicles = take(text, "vehicles");
    JsonNode windows = take(text, "windows");
    JsonNode episodes = take(text, "episodes");
    JsonNode releases = take(text, "releases");
    JsonNode errors = take(text, "prediction_errors");
    text.remove(
        List.of(
            "applied_by_vehicle",
            "applied_by_window",
            "adoption_by_vehicle",
            "adoption_by_window"));

    if (text.path("faulty_vehicles").size() > FAULT_ROWS) {
      JsonNode faults = text.path("faulty_vehicles");
      text.putArray("faulty_vehicles")
          .addAll(
              faults
                  .valueStream()
                  .sorted(Comparator.comparingLong(row -> -row.path("samples").asLong()))
                  .limit(FAULT_ROWS)
                  .toList());
      text.put("faults_not_shown", faults.size() - FAULT_ROWS);
    }
    JsonNode models = text.path("models");
    if (models.path(0).has("samples")) {
      text.putArray("models").addAll(last(MODELS, models.valueStream()));
    }
    last(MODELS, comparisons.valueStream()).forEach(comparison -> addComparison(text, comparison));
    text.set(
        "vehicles with the widest proposal gap",
        table(
            vehicles
                .valueStream()
                .sorted(Comparator.comparingDouble(row -> -row.path("proposal_rmse_a").asDouble()))
                .limit(VEHICLE_ROWS),
            after("vehicle_id", MODEL_COLUMNS)));
    text.putArray("vehicles with the largest prediction error")
        .addAll(errors.valueStream().limit(VEHICLE_ROWS).toList());
    List<JsonNode> latest =
        last(WINDOWS, windows.valueStream().map(row -> row.path("start")).distinct());
    text.set(
        "latest windows",
        table(
            windows.valueStream().filter(row -> latest.contains(row.path("start"))),
            after("start", MODEL_COLUMNS)));
    addEpisodes(text, episodes);
    text.set(
        "releases",
        table(
            releases.valueStream(),
            List.of("release", "time", "change", "vehicles", "on_subject", "reason")));
    return new Figures(text);
  }

  /** Of a list of models, the few that a verdict stands beside. */
  public static Figures newestModels(Figures list) {
    ObjectNode text = JsonNodeFactory.instance.objectNode();
    text.set(
        "newest models",
        table(
            last(MODELS, list.toJson().path("models").valueStream()).stream(),
            List.of("version", "state", "vehicles", "created")));
    return new Figures(text);
  }

  /** Removes a list, and leaves a single value of that name. */
  private static JsonNode take(ObjectNode text, String name) {
    return text.path(name).isArray() ? text.remove(name) : text.arrayNode();
  }

  private static void addComparison(ObjectNode text, JsonNode comparison) {
    long version = comparison.path("version").asLong();
    String name = version == 0 ? "the baseline with no network" : Text.model(version);
    ObjectNode part =
        text.putObject(
            name
                + " beside "
                + Text.model(comparison.path("in_service_version").asLong())
                + " in service");
    part.set("label_share", comparison.path("label_share"));
    ArrayNode both = part.putArray("on the same samples");
    both.addObject().put("version", version).setAll((ObjectNode) comparison.path("model"));
    both.addObject()
        .<ObjectNode>set("version", comparison.path("in_service_version"))
        .setAll((ObjectNode) comparison.path("in_service"));
    for (String places : List.of("regions", "worst_vehicles")) {
      part.putArray(
              (places.equals("regions") ? "regions" : "vehicles")
                  + " where its proposal gap is wider")
          .addAll(
              comparison
                  .path(places)
                  .valueStream()
                  .filter(
                      row ->
                          row.path("proposal_rmse_a").asDouble()
                              > row.path("in_service_rmse_a").asDouble())
                  .sorted(
                      Comparator.comparingDouble(
                          row ->
                              row.path("in_service_rmse_a").asDouble()
                                  - row.path("proposal_rmse_a").asDouble()))
                  .limit(PLACE_ROWS)
                  .toList());
    }
  }

  private static void addEpisodes(ObjectNode text, JsonNode all) {
    List<JsonNode> newest =
        last(MODELS, all.valueStream().map(episode -> episode.path("version")).distinct());
    List<JsonNode> episodes =
        all.valueStream()
            .filter(
                episode ->
                    episode.path("version").isNull() || newest.contains(episode.path("version")))
            .toList();
    text.set(
        "worst episodes",
        table(
            episodes.stream(),
            List.of("of", "kind", "measure", "size", "vehicle_id", "trip_id", "time_s")));
    Set<String> shown = new HashSet<>();
    for (JsonNode episode : episodes) {
      String title =
          "trace of the worst "
              + episode.path("kind").asText()
              + ", "
              + episode.path("of").asText();
      long worst = episode.path("sequence").asLong();
      if (shown.add(title)) {
        text.putArray(title)
            .addAll(
                episode
                    .path("trace")
                    .valueStream()
                    .filter(
                        point -> Math.abs(point.path("sequence").asLong() - worst) <= TRACE_REACH)
                    .map(TextReport::inMilliamperes)
                    .toList());
      }
    }
  }

  /** Four significant digits would hide the very differences that a trace is to show. */
  private static JsonNode inMilliamperes(JsonNode point) {
    ObjectNode text = JsonNodeFactory.instance.objectNode();
    point.forEachEntry(
        (name, value) ->
            text.put(
                name,
                value.isDouble() ? Text.format("%.3f", value.doubleValue()) : value.asText()));
    return text;
  }

  private static List<JsonNode> last(int count, Stream<JsonNode> items) {
    List<JsonNode> all = items.toList();
    return all.subList(Math.max(0, all.size() - count), all.size());
  }

  private static List<String> after(String first, List<String> columns) {
    return Stream.concat(Stream.of(first), columns.stream()).toList();
  }

  private static ArrayNode table(Stream<JsonNode> rows, List<String> columns) {
    ArrayNode table = JsonNodeFactory.instance.arrayNode();
    rows.forEach(
        row -> {
          ObjectNode kept = table.addObject();
          columns.stream().filter(row::has).forEach(name -> kept.set(name, row.get(name)));
        });
    return table;
  }
}
