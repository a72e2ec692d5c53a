package io.fleetgov.app;

import static org.assertj.core.api.Assertions.assertThat;

import io.fleetgov.app.internal.report.Figures;
import io.fleetgov.app.mqtt.Agent;
import io.fleetgov.app.mqtt.Link;
import io.fleetgov.app.mqtt.Mosquitto;
import io.fleetgov.avro.TelemetryFrame;
import io.fleetgov.core.internal.Budget;
import io.fleetgov.core.internal.loop.Scenario;
import io.fleetgov.core.internal.profile.DemandProfile;
import io.fleetgov.core.internal.profile.LoadFollowing;
import io.fleetgov.core.internal.robust.StateEstimation;
import io.fleetgov.fleet.internal.release.Lineup;
import io.fleetgov.kafka.internal.TopicReader;
import io.fleetgov.producers.internal.fleet.FleetProfiles;
import io.fleetgov.producers.internal.fleet.Pacer;
import io.fleetgov.producers.internal.fleet.SimulatedFleet;
import io.fleetgov.producers.internal.mqtt.MqttFleet;
import io.fleetgov.schemas.Topics;
import io.fleetgov.schemas.Wire;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/**
 * Many connected vehicles at two frames a second, over TLS, who all lose their broker at once.
 * {@code mvn verify -Pgateway} runs the full size. It prints figures, and holds no time to a limit.
 */
class GatewayLoadIT extends OnBroker {
  static final boolean LONG = Boolean.getBoolean("fleetgov.gateway.long");

  private static final int VEHICLES = LONG ? 2_000 : 40;
  private static final int PHASE_S = LONG ? 60 : 4;
  private static final int FRAME_SAMPLES = 50;
  private static final List<String> IDS =
      IntStream.range(0, VEHICLES).mapToObj(SimulatedFleet::vehicleId).toList();

  private final List<TelemetryFrame> tape = new ArrayList<>();
  private final Pacer pacer = new Pacer(1, () -> false);
  private MqttFleet fleet;
  private long frames;

  /** The most that was unconfirmed, in seconds of driving. */
  private double mostBehindS;

  @Test
  void allReconnectAndNoFrameIsLost() throws Exception {
    Mosquitto mosquitto =
        opened(new Mosquitto(folder, Stream.concat(IDS.stream(), Stream.of("truck")).toList()));
    Link counted = opened(new Link(mosquitto.port));
    Agent truck =
        opened(
            new Agent(
                Agent.build(folder, folder.resolve("fleet.pub")),
                folder,
                "truck",
                mosquitto.flags(counted.port())));
    deploy(factoryModel());
    recordTape();
    ServiceProcess gateway =
        opened(
                new ServiceProcess(
                    ServiceProcess.ROOT.resolve("fleetgov"),
                    folder,
                    Map.of("FLEETGOV_BOOTSTRAP_SERVER", cluster.bootstrapServers()),
                    Stream.concat(
                            Stream.of("gateway", "--metrics-port", 0),
                            mosquitto.flags(mosquitto.port).stream())
                        .toArray()))
            .awaitReady();
    fleet = opened(new MqttFleet(mosquitto.broker(), IDS, SPEC, trust));
    until(() -> fleet.online() == VEHICLES);
    Figures figures = new Figures().with("vehicles", VEHICLES);

    // The JVMs compile their code first.
    drive(PHASE_S / 2, () -> {});
    mostBehindS = 0;
    truck.start("--duration", PHASE_S);
    double gatewayS = cpuS(gateway.pid());
    double mosquittoS = cpuS(mosquitto.pid());
    double forwarded = gateway.metric("fleetgov_gateway_frames_total");
    long resent = fleet.framesResent();
    long startNs = System.nanoTime();
    drive(PHASE_S, () -> {});
    double tookS = secondsSince(startNs);
    figures
        .with("frames_per_s", (gateway.metric("fleetgov_gateway_frames_total") - forwarded) / tookS)
        .with("most_unconfirmed_s", mostBehindS)
        .with("frames_resent_meanwhile", fleet.framesResent() - resent)
        .with("gateway_cores", (cpuS(gateway.pid()) - gatewayS) / tookS)
        .with("mosquitto_cores", (cpuS(mosquitto.pid()) - mosquittoS) / tookS);
    drive(2, () -> {});
    assertThat(truck.awaitEnd()).containsEntry("samples_confirmed", 100L * PHASE_S);
    figures
        .with("agent_mb_up_an_hour", counted.bytesUp.get() * 3600 / 1e6 / PHASE_S)
        .with("agent_mb_down_an_hour", counted.bytesDown.get() * 3600 / 1e6 / PHASE_S);

    mosquitto.close();
    until(() -> fleet.online() == 0);
    mosquitto.start();
    long restartNs = System.nanoTime();
    Map<String, Double> reachedS = new TreeMap<>();
    drive(
        PHASE_S,
        () -> {
          if (fleet.online() == VEHICLES) {
            reachedS.putIfAbsent("all_reconnected_s", secondsSince(restartNs));
            if (behindS() < 1.5) {
              reachedS.putIfAbsent("caught_up_s", secondsSince(restartNs));
            }
          }
        });
    fleet.flush();
    reachedS.forEach((name, seconds) -> figures.with(name, seconds.doubleValue()));
    figures.with("frames", frames).with("frames_resent", fleet.framesResent());
    System.out.println("LOAD " + figures.toJson());

    assertThat(fleet.online()).isEqualTo(VEHICLES);
    assertThat(framesInKafka()).isEqualTo(frames);
  }

  /** Noisy driving, which compresses as badly as real sensors' readings. */
  private void recordTape() {
    List<DemandProfile> profiles =
        FleetProfiles.generated(20, 1, LoadFollowing.DEFAULT, SPEC.window());
    SimulatedFleet noisy =
        new SimulatedFleet(
            StateEstimation.direct(PLANT),
            Budget.USUAL,
            IntStream.range(0, profiles.size())
                .mapToObj(i -> new Scenario(profiles.get(i), null, null, (long) i))
                .toList(),
            "tape",
            FRAME_SAMPLES,
            () -> Lineup.baseline(SPEC),
            tape::add);
    IntStream.range(0, 5 * FRAME_SAMPLES).forEach(step -> noisy.step());
  }

  /** The vehicles take turns, evenly over each half second. */
  private void drive(int seconds, Runnable everyHalfSecond) {
    for (int half = 0; half < 2 * seconds; half++) {
      for (String id : IDS) {
        pacer.awaitTime(0.5 * frames / VEHICLES);
        TelemetryFrame frame = tape.get((int) (frames % tape.size()));
        frame.setVehicleId(id);
        frame.setFirstSequence(frames++ / VEHICLES * FRAME_SAMPLES);
        fleet.accept(frame);
      }
      mostBehindS = Math.max(mostBehindS, behindS());
      everyHalfSecond.run();
    }
  }

  private double behindS() {
    return 0.5 * (frames - (double) fleet.samples() / FRAME_SAMPLES) / VEHICLES;
  }

  /** Counts each once, and only on its vehicle's partition. */
  private long framesInKafka() {
    Map<String, BitSet> held = new HashMap<>();
    try (TopicReader telemetry = new TopicReader(cluster, Topics.TELEMETRY)) {
      telemetry.readToEnd(
          record -> {
            TelemetryFrame frame = Wire.TELEMETRY.decode(record.value());
            if (record.partition() == GatewayIT.partitionOf(frame.getVehicleId())) {
              held.computeIfAbsent(frame.getVehicleId(), fresh -> new BitSet())
                  .set((int) (frame.getFirstSequence() / FRAME_SAMPLES));
            }
          });
    }
    return IDS.stream().mapToLong(id -> held.get(id).cardinality()).sum();
  }

  private static double cpuS(long pid) {
    return ProcessHandle.of(pid).orElseThrow().info().totalCpuDuration().orElseThrow().toMillis()
        / 1e3;
  }

  private static double secondsSince(long startNs) {
    return (System.nanoTime() - startNs) / 1e9;
  }
}
