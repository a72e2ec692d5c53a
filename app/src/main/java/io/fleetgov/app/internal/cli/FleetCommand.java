package io.fleetgov.app.internal.cli;

import io.fleetgov.app.internal.report.Figures;
import io.fleetgov.core.AirPathPlant;
import io.fleetgov.core.Plant;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.loop.SimulatedPlant;
import io.fleetgov.core.internal.profile.DemandProfile;
import io.fleetgov.producers.internal.fleet.Pacer;
import io.fleetgov.producers.internal.fleet.SimulatedFleet;
import io.fleetgov.producers.internal.fleet.TelemetrySender;
import io.fleetgov.schemas.internal.kafka.Cluster;
import io.fleetgov.schemas.internal.model.ModelFeed;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "fleet",
    description = "Drive simulated vehicles that send telemetry and take new models.")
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

  @Mixin FleetOptions fleetOptions;
  @Mixin SendOptions send;
  @Mixin TrustOptions trust;
  @Mixin OutputOptions output;

  @Override
  public void run() {
    trust.require();
    Plant plant = new AirPathPlant();
    PlantSpec spec = plant.spec();
    List<DemandProfile> profiles = fleetOptions.profiles(spec);
    long steps =
        durationS == null
            ? Long.MAX_VALUE
            : SimulatedPlant.samplesIn(Limits.durationS(durationS), spec);
    int frameSamples = send.frameSamples();
    Pacer pacer = SendOptions.pacer(speed);
    Cluster cluster = send.kafka.connectAndWatch();
    try (ModelFeed models = new ModelFeed(cluster, spec);
        TelemetrySender telemetry = new TelemetrySender(cluster)) {
      SimulatedFleet fleet =
          new SimulatedFleet(
              plant,
              profiles,
              UUID.randomUUID().toString(),
              frameSamples,
              models::inService,
              telemetry);
      LOG.info("a fleet of {} sets off", profiles.size());
      for (long step = 0; step < steps && pacer.awaitTime(step * spec.stepS()); step++) {
        models.checkHealth();
        fleet.step();
      }
      fleet.flush();
      telemetry.flush();
      output.print(
          new Figures()
              .with("vehicles", profiles.size())
              .with("samples_sent", telemetry.samples())
              .with("model_in_service", models.inService().version()));
    }
  }
}
