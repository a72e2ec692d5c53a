package io.fleetgov.app.internal.cli;

import io.fleetgov.app.internal.monitor.Monitor;
import io.fleetgov.app.internal.monitor.ServiceMeters;
import io.fleetgov.app.internal.report.Figures;
import io.fleetgov.core.internal.Budget;
import io.fleetgov.core.internal.loop.Scenario;
import io.fleetgov.core.internal.loop.SimulatedPlant;
import io.fleetgov.core.internal.robust.StateEstimation;
import io.fleetgov.fleet.internal.release.ModelSource;
import io.fleetgov.fleet.internal.release.Trust;
import io.fleetgov.kafka.internal.Cluster;
import io.fleetgov.kafka.internal.Sender;
import io.fleetgov.kafka.internal.Service;
import io.fleetgov.kafka.internal.Worker;
import io.fleetgov.kafka.internal.release.ModelFeed;
import io.fleetgov.producers.internal.fleet.FrameSender;
import io.fleetgov.producers.internal.fleet.Pacer;
import io.fleetgov.producers.internal.fleet.RemoteFleet;
import io.fleetgov.producers.internal.fleet.SimulatedFleet;
import io.fleetgov.producers.internal.fleet.TelemetrySender;
import io.fleetgov.producers.internal.mqtt.MqttFleet;
import io.fleetgov.schemas.Topics;
import io.fleetgov.schemas.internal.BadInputException;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "fleet",
    description = {
      "Drive simulated vehicles that send telemetry and take new models.",
      "Their ids are always the same, so run one fleet at a time."
    },
    footer = "fleetgov fleet --vehicles 20 --public-key fleet.pub")
final class FleetCommand implements Runnable {
  private static final Logger LOG = LoggerFactory.getLogger(FleetCommand.class);

  @Option(
      names = "--duration",
      paramLabel = "SECONDS",
      description = "Simulated driving time of each vehicle (default: until stopped).")
  @Nullable Double durationS;

  @Option(
      names = "--speed",
      paramLabel = "FACTOR",
      description = "Times real time; 0 is as fast as possible.")
  double speed = 1;

  @Option(
      names = "--remote",
      description = "Run no governor on board: each step waits for the stream governor's command.")
  boolean remote;

  @Option(
      names = "--timeout",
      paramLabel = "SECONDS",
      description = "With --remote: hold the previous command if none has come by then.")
  double timeoutS = 1;

  @Mixin FleetOptions fleetOptions;
  @Mixin BudgetOptions bounding;
  @Mixin RobustOptions robust;
  @Mixin PlantOptions chosen;
  @Mixin SendOptions send;
  @Mixin MqttOptions mqtt;
  @Mixin TrustOptions trust;
  @Mixin OutputOptions output;

  private final String driveId = UUID.randomUUID().toString();

  @Override
  public void run() {
    if (remote && (robust.robust || bounding.budget().isSet())) {
      throw new BadInputException(
          "vehicles with --remote have no governor; give "
              + (robust.robust ? "--robust" : BudgetOptions.FLAG)
              + " to govern");
    } else if (remote && mqtt.address != null) {
      throw new BadInputException(
          "commands do not travel by MQTT; give --remote or --mqtt, not both");
    }
    // Remote vehicles take no models, so they need no key.
    Trust trusted = remote ? trust.optional() : trust.require(List.of());
    List<Scenario> scenarios = fleetOptions.scenarios(chosen);
    long steps =
        durationS == null
            ? Long.MAX_VALUE
            : SimulatedPlant.samplesIn(Limits.durationS(durationS), chosen.spec());
    Pacer pacer = SendOptions.pacer(speed);
    Consumer<Runnable> drive =
        step -> {
          LOG.info("a fleet of {} sets off", scenarios.size());
          for (long done = 0;
              done < steps && pacer.awaitTime(done * chosen.spec().stepS());
              done++) {
            step.run();
          }
        };
    try (Monitor monitor = send.monitoring.start()) {
      Figures figures =
          remote
              ? driveRemote(scenarios, monitor, drive)
              : driveOnBoard(scenarios, trusted, monitor, drive);
      output.print(new Figures().with("vehicles", scenarios.size()).withAll(figures));
    }
  }

  private Figures driveOnBoard(
      List<Scenario> scenarios, Trust trusted, Monitor monitor, Consumer<Runnable> drive) {
    // Wrong flags are refused before anything connects.
    Budget budget = bounding.budget();
    int frameSamples = send.frameSamples();
    StateEstimation estimation = robust.estimation(chosen.plant());
    BiFunction<ModelSource, FrameSender, Figures> driveWith =
        (models, telemetry) ->
            driveToTheEnd(
                new SimulatedFleet(
                    estimation, budget, scenarios, driveId, frameSamples, models, telemetry),
                models,
                telemetry,
                monitor,
                drive);
    if (mqtt.address != null) {
      List<String> ids =
          IntStream.range(0, scenarios.size()).mapToObj(SimulatedFleet::vehicleId).toList();
      try (MqttFleet links = new MqttFleet(mqtt.broker(null), ids, chosen.spec(), trusted)) {
        follow(monitor, links, links.models(), links);
        return driveWith.apply(links.models(), links).with("frames_resent", links.framesResent());
      }
    }
    Cluster cluster = send.connect(monitor, Topics.TELEMETRY, Topics.MODELS);
    try (ModelFeed models = new ModelFeed(cluster, chosen.spec(), trusted);
        TelemetrySender telemetry = new TelemetrySender(cluster.withDefaults(Sender.OUTLASTING))) {
      follow(monitor, models, models, telemetry);
      return driveWith.apply(models, telemetry);
    }
  }

  /** The metrics are there before the fleet counts as ready. */
  private static void follow(
      Monitor monitor, Service link, ModelSource models, FrameSender telemetry) {
    ServiceMeters.add(monitor.meters(), models);
    ServiceMeters.add(monitor.meters(), telemetry::samples);
    monitor.follow(link);
  }

  private static Figures driveToTheEnd(
      SimulatedFleet fleet,
      ModelSource models,
      FrameSender telemetry,
      Monitor monitor,
      Consumer<Runnable> drive) {
    Worker watchdog = StopSignal.onOverdue(telemetry::abandon);
    try (watchdog) {
      drive.accept(
          () -> {
            monitor.checkHealth();
            fleet.step();
          });
      fleet.flush();
      telemetry.flush();
    }
    return new Figures()
        .with("samples_sent", telemetry.samples())
        .with("violations", fleet.excursions().violations())
        .withNumbers(fleet.excursions().peaks())
        .with("model_in_service", models.lineup().inService().version())
        .with("release", models.lineup().release())
        .with("model_records_refused", models.refusedRecords());
  }

  private Figures driveRemote(List<Scenario> scenarios, Monitor monitor, Consumer<Runnable> drive) {
    Duration timeout = Limits.seconds("--timeout", timeoutS, 0.001, 30);
    try (RemoteFleet fleet =
        new RemoteFleet(
            send.connect(monitor, Topics.TELEMETRY, Topics.DECISIONS),
            chosen.plant(),
            scenarios,
            driveId,
            timeout)) {
      ServiceMeters.add(monitor.meters(), fleet::acknowledged);
      monitor.follow(Service.NONE);
      drive.accept(
          () -> {
            boolean allAnswered = fleet.timeouts() == 0;
            fleet.step();
            if (allAnswered && fleet.timeouts() > 0) {
              LOG.warn(
                  "a command did not come within {} s, and the previous one is held; is govern running?",
                  timeoutS);
            }
          });
      return new Figures()
          .with("samples_sent", fleet.flush())
          .with("timeouts", fleet.timeouts())
          .with("violations", fleet.excursions().violations())
          .withNumbers(fleet.excursions().peaks())
          .with("round_trip_p50_ms", fleet.roundTripMs(0.5))
          .with("round_trip_p99_ms", fleet.roundTripMs(0.99))
          .with("round_trip_max_ms", fleet.roundTripMs(1));
    }
  }
}
