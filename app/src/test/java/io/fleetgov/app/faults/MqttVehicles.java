package io.fleetgov.app.faults;

import static org.assertj.core.api.Assertions.assertThat;

import io.fleetgov.app.ServiceProcess;
import io.fleetgov.app.internal.demo.FaultyFleet;
import io.fleetgov.app.internal.report.Figures;
import io.fleetgov.app.mqtt.Agent;
import io.fleetgov.app.mqtt.Decided;
import io.fleetgov.app.mqtt.Mosquitto;
import io.fleetgov.avro.DeadLetter;
import io.fleetgov.avro.DeadLetterReason;
import io.fleetgov.avro.TelemetryFrame;
import io.fleetgov.core.AirPathPlant;
import io.fleetgov.core.Plant;
import io.fleetgov.core.internal.Budget;
import io.fleetgov.core.internal.loop.Scenario;
import io.fleetgov.core.internal.profile.LoadFollowing;
import io.fleetgov.core.internal.robust.StateEstimation;
import io.fleetgov.fleet.internal.release.Trust;
import io.fleetgov.kafka.internal.Cluster;
import io.fleetgov.kafka.internal.DeadLetterBox;
import io.fleetgov.kafka.internal.Worker;
import io.fleetgov.producers.internal.fleet.FleetProfiles;
import io.fleetgov.producers.internal.fleet.Pacer;
import io.fleetgov.producers.internal.mqtt.MqttFleet;
import io.fleetgov.schemas.Wire;
import io.fleetgov.schemas.internal.format.Columns;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The fault run's vehicles that come through the gateway: C agents, and the faulty fleet. */
final class MqttVehicles implements AutoCloseable {
  private static final Plant PLANT = new AirPathPlant();

  /** Two seconds of driving. */
  private static final int CAUGHT_UP_FRAMES = 4;

  final Mosquitto mosquitto;
  final List<Agent> agents = new ArrayList<>();

  /** What the faulty fleet has sent, by vehicle and trip. */
  private final Map<List<String>, BitSet> sent = new ConcurrentHashMap<>();

  private MqttFleet links;
  private Worker faultyDriver;

  MqttVehicles(Path folder, int agentCount) throws IOException {
    Path program = Agent.build(folder, folder.resolve("fleet.pub"));
    List<String> trucks = IntStream.rangeClosed(1, agentCount).mapToObj(i -> "truck-" + i).toList();
    mosquitto =
        new Mosquitto(
            folder, Stream.concat(trucks.stream(), FaultyFleet.vehicleIds().stream()).toList());
    for (String truck : trucks) {
      agents.add(new Agent(program, folder, truck, mosquitto.flags(mosquitto.port)));
    }
  }

  static boolean has(String vehicleId) {
    return vehicleId.startsWith("truck-") || isFaulty(vehicleId);
  }

  static boolean isFaulty(String vehicleId) {
    return vehicleId.startsWith("faulty-");
  }

  List<String> gatewaySettings() {
    return List.of(
        "fleetgov.gateway.mqtt=" + Mosquitto.address(mosquitto.port),
        "fleetgov.gateway.mqtt-ca=" + mosquitto.authority,
        "fleetgov.gateway.mqtt-password-file=" + mosquitto.passwordFile);
  }

  void setOff(Trust trust) throws IOException {
    for (Agent agent : agents) {
      agent.start();
    }
    links = new MqttFleet(mosquitto.broker(), FaultyFleet.vehicleIds(), PLANT.spec(), trust);
    FaultyFleet faulty =
        new FaultyFleet(
            StateEstimation.direct(PLANT),
            Budget.NONE,
            links.models(),
            Scenario.ideal(
                FleetProfiles.generated(3, 7, LoadFollowing.DEFAULT, PLANT.spec().window())),
            UUID.randomUUID().toString(),
            (frame, clockMs) -> {
              mark(sent, frame, sample -> true);
              links.accept(frame);
            });
    Pacer pacer = new Pacer(1, () -> false);
    AtomicLong steps = new AtomicLong();
    faultyDriver =
        Worker.start(
            "faulty fleet",
            () -> {
              pacer.awaitTime(steps.getAndIncrement() * PLANT.spec().stepS());
              faulty.step();
            });
  }

  /** Until the agents' spools are all but empty. */
  void awaitCaughtUp() {
    ServiceProcess.until(
        "the agents to catch up",
        () -> {
          faultyDriver.checkHealth();
          links.checkHealth();
          for (Agent agent : agents) {
            agent.requireAlive();
          }
          return agents.stream().allMatch(agent -> agent.framesWaiting() <= CAUGHT_UP_FRAMES);
        });
  }

  /** Returns once all that was driven is confirmed. */
  void park() throws Exception {
    faultyDriver.close();
    faultyDriver.checkHealth();
    for (Agent agent : agents) {
      agent.switchOff();
      assertThat(agent.start("--duration", 0).awaitEnd()).containsEntry("samples_dropped", 0L);
    }
    org.junit.jupiter.api.Assertions.assertTimeoutPreemptively(
        ServiceProcess.PATIENCE, links::flush);
    links.close();
  }

  /** No sample has two decisions, and only one that a dead letter sets aside has none. */
  Figures audit(Cluster cluster) throws IOException {
    Decided ofAgents = new Decided(cluster, id -> has(id) && !isFaulty(id));
    for (Agent agent : agents) {
      ofAgents.requireAllSpooledBy(agent);
    }
    Decided ofFaulty = new Decided(cluster, MqttVehicles::isFaulty);
    Map<List<String>, BitSet> accounted = new HashMap<>();
    new DeadLetterBox(cluster)
        .forEach(
            entry -> {
              DeadLetter letter = entry.letter();
              if (has(DeadLetterBox.vehicleOf(letter).orElse(""))) {
                TelemetryFrame frame = Wire.TELEMETRY.decode(Columns.toBytes(letter.getValue()));
                mark(
                    accounted,
                    frame,
                    sample ->
                        letter.getReason() != DeadLetterReason.NON_FINITE
                            || frame.getState().get(0).get(sample).isNaN());
              }
            });
    ofFaulty
        .trips()
        .forEach(
            (trip, samples) -> accounted.computeIfAbsent(trip, fresh -> new BitSet()).or(samples));
    assertThat(accounted).as("the faulty vehicles' samples").isNotEmpty().isEqualTo(sent);
    return new Figures()
        .with("agents", ofAgents.figures())
        .with(
            "faulty_vehicles",
            ofFaulty
                .figures()
                .with("samples_sent", sent.values().stream().mapToLong(BitSet::cardinality).sum()));
  }

  private static void mark(
      Map<List<String>, BitSet> trips, TelemetryFrame frame, IntPredicate chosen) {
    BitSet trip =
        trips.computeIfAbsent(
            List.of(frame.getVehicleId(), frame.getTripId()), fresh -> new BitSet());
    IntStream.range(0, frame.getTimeS().size())
        .filter(chosen)
        .forEach(sample -> trip.set((int) frame.getFirstSequence() + sample));
  }

  @Override
  public void close() {
    if (faultyDriver != null) {
      faultyDriver.interrupt();
      links.close();
    }
    agents.forEach(Agent::close);
    mosquitto.close();
  }
}
