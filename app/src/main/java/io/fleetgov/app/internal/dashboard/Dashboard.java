package io.fleetgov.app.internal.dashboard;

import io.fleetgov.app.internal.monitor.Meters;
import io.fleetgov.app.internal.monitor.Monitor;
import io.fleetgov.app.internal.report.Figures;
import io.fleetgov.app.internal.verdict.Finding;
import io.fleetgov.app.internal.verdict.FleetVerdict;
import io.fleetgov.app.internal.verdict.Tone;
import io.fleetgov.app.internal.verdict.Verdict;
import io.fleetgov.app.internal.web.Assets;
import io.fleetgov.app.internal.web.Reply;
import io.fleetgov.app.internal.web.Route;
import io.fleetgov.app.internal.web.WebServer;
import io.fleetgov.core.Plant;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.fleet.internal.release.Trust;
import io.fleetgov.kafka.internal.Cluster;
import io.fleetgov.kafka.internal.Service;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.common.errors.RetriableException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Serves the page and its figures. */
public final class Dashboard implements Service {
  public static final int DEFAULT_PORT = 8080;
  public static final Duration DEFAULT_SPAN = Duration.ofMinutes(5);

  private static final long FAR_BEHIND_FRAMES = 2_000;
  private static final Logger LOG = LoggerFactory.getLogger(Dashboard.class);

  /** Where the page is served, and how much time it shows. */
  public record Settings(String host, int port, Duration span) {
    /** For a caller that has long work to do before it starts the dashboard. */
    public void requireFreePort() {
      listen(Map.of()).close();
    }

    WebServer listen(Map<String, Route> routes) {
      return new WebServer(host, port, "--port or --host", routes);
    }
  }

  private final FleetState state;
  private final Follower follower;
  private final GovernorWatch governors;
  private final TraceReader traces;
  private final WebServer server;

  /** The monitor's routes are served beside the page. */
  public Dashboard(Cluster cluster, Plant plant, Trust trust, Settings settings, Monitor monitor) {
    state = new FleetState(plant.spec(), trust, settings.span);
    traces = new TraceReader(cluster, plant);
    follower = new Follower(cluster, plant, state);
    governors = new GovernorWatch(cluster, state);
    Map<String, Route> routes = new HashMap<>(monitor.routes());
    routes.putAll(assets(plant.spec()));
    routes.put("/api/fleet", query -> reply(state.fleet(query.getOrDefault("search", ""))));
    routes.put("/api/vehicle", this::vehicle);
    routes.put("/api/models", query -> reply(state.models()));
    routes.put("/api/dataset", query -> reply(state.dataset()));
    try {
      server = settings.listen(routes);
    } catch (RuntimeException e) {
      stopReading();
      throw e;
    }
    measure(monitor.meters());
    LOG.info("the dashboard is at {}", url());
  }

  public String url() {
    return server.url();
  }

  private static Map<String, Route> assets(PlantSpec plant) {
    Reply page =
        new Reply(
            200,
            "text/html",
            Assets.page(
                "dashboard.html",
                new Figures().with("command_unit", plant.commandUnit()).toJson(),
                Map.of()));
    Reply styles = new Reply(200, "text/css", Assets.styles(List.of("dashboard.css")));
    Reply scripts =
        new Reply(
            200,
            "text/javascript",
            Assets.scripts(
                List.of(
                    "fleet-parts.js",
                    "fleet-view.js",
                    "vehicle-view.js",
                    "models-view.js",
                    "dataset-view.js",
                    "dashboard.js")));
    return Map.of(
        "/", query -> page, "/dashboard.css", query -> styles, "/dashboard.js", query -> scripts);
  }

  private void measure(Meters meters) {
    meters.gauge(
        "frames.waiting",
        "Telemetry records that no governor has committed",
        () ->
            governors.latest().map(reading -> (double) reading.framesWaiting()).orElse(Double.NaN));
    meters.gauge("vehicles", "Vehicles heard within the dashboard's span", state::vehicles);
    meters.gauge(
        "dashboard.lag.frames",
        "Records of decisions that the dashboard has yet to read",
        follower::lag);
  }

  private Reply vehicle(Map<String, String> query) {
    String id = query.getOrDefault("id", "");
    return reply(
        state
            .vehicle(id, query.getOrDefault("at", ""))
            .map(this::withTrace)
            .orElseGet(Figures::new),
        state.verdictOn(id, this::withStatus).orElseGet(() -> state.verdict(this::withStatus)));
  }

  /** Adds what keeps the figures from being whole and new. */
  private FleetVerdict withStatus(FleetVerdict verdict) {

    if (!governors.isConnected()) {
      return verdict
          .withSafety(
              List.of(
                  new Finding(
                      Tone.WATCH, "These figures are from before Kafka stopped answering.")))
          .withTasks(
              List.of(
                  new Finding(
                      Tone.ACT, "Kafka does not answer. The page goes on when it is back.")));
    } else if (whyNotReady().isPresent() || follower.lag() > FAR_BEHIND_FRAMES) {
      return verdict.withSafety(
          List.of(
              new Finding(
                  Tone.WATCH,
                  "The dashboard is still reading, so these figures are not complete.")));
    }
    governors
        .latest()
        .ifPresent(now -> verdict.withBacklog(now.framesWaiting(), now.threads(), Instant.now()));
    return follower.phase() == Follower.Phase.NO_TOPICS
        ? verdict.withTasks(
            List.of(
                new Finding(
                    Tone.WATCH,
                    "This cluster has no fleetgov topics yet. Any service makes them.")))
        : verdict;
  }

  private Figures withTrace(FleetState.VehicleView vehicle) {
    try {
      if (governors.isConnected()) {
        return vehicle.figures().with("trace", new Figures(traces.read(vehicle.places())));
      }
    } catch (RetriableException e) {
      // The page keeps the charts that it has.
    }
    return vehicle.figures().withNothing("trace");
  }

  private Reply reply(Figures view) {
    return reply(view, state.verdict(this::withStatus));
  }

  private Reply reply(Figures view, Verdict verdict) {
    Figures status =
        state
            .span()
            .with("now", Instant.now())
            .with("kafka_connected", governors.isConnected())
            .with("phase", follower.phase().name().toLowerCase(Locale.ROOT))
            .with("frames_unread", follower.lag())
            .withOptional(
                "frames_waiting", governors.latest().map(GovernorWatch.Reading::framesWaiting))
            .withOptional(
                "governor_threads", governors.latest().map(GovernorWatch.Reading::threads));
    return Reply.json(
        new Figures().with("status", status).with(verdict).with("view", view).toJson());
  }

  @Override
  public Optional<String> whyNotReady() {
    return switch (follower.phase()) {
      case STARTING, CATCHING_UP -> Optional.of("reading the recent decisions");
      case NO_TOPICS, LIVE -> Optional.empty();
    };
  }

  @Override
  public void checkHealth() {
    follower.checkHealth();
    governors.checkHealth();
  }

  @Override
  public void close() {
    server.close();
    stopReading();
  }

  private void stopReading() {
    governors.close();
    follower.close();
    traces.close();
  }
}
