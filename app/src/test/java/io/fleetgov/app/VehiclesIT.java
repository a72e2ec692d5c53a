package io.fleetgov.app;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.fleetgov.avro.ReleaseBundle;
import io.fleetgov.core.Governors;
import io.fleetgov.core.Health;
import io.fleetgov.core.Model;
import io.fleetgov.core.Status;
import io.fleetgov.core.internal.loop.ClosedLoop;
import io.fleetgov.core.internal.loop.Scenario;
import io.fleetgov.core.internal.loop.SimulatedPlant;
import io.fleetgov.core.internal.profile.DemandProfile;
import io.fleetgov.core.internal.profile.Profiles;
import io.fleetgov.core.internal.robust.Sensors;
import io.fleetgov.core.internal.robust.StateEstimation;
import io.fleetgov.onboard.OnBoardClient;
import io.fleetgov.producers.internal.fleet.RemoteFleet;
import io.fleetgov.schemas.Topics;
import io.fleetgov.schemas.Wire;
import io.fleetgov.schemas.internal.files.Folders;
import io.fleetgov.stream.internal.StreamGovernor;
import io.fleetgov.stream.internal.StreamsSettings;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import javax.management.ObjectName;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.Test;

/** The on-board client, and vehicles that take their commands through Kafka, on a real broker. */
class VehiclesIT extends OnBroker {
  private static final DemandProfile STEPS = Profiles.ofLevels(0.2, 150, 250, 140).repeatedFrom(0);

  private final SimulatedPlant car = new SimulatedPlant(PLANT, Scenario.ideal(STEPS));

  @Test
  void aVehicleStartsWithTheBrokerDownOnItsLastGoodReleaseAndCatchesUp() throws IOException {
    deploy(factoryModel());
    try (OnBoardClient first = client().start()) {
      until(() -> first.release() == 1);
    }
    deploy(quietModel());
    int port = stopBroker();

    OnBoardClient client = opened(client().maxBufferedSamples(500).start());
    assertThat(List.of(client.release(), client.modelVersion())).containsExactly(1L, 1L);
    drive(client, 2_000);
    assertThat(List.of(client.samplesSent(), client.samplesBuffered(), client.samplesDropped()))
        .containsExactly(0L, 500L, 1_500L);

    startBroker(port);
    until(() -> client.release() == 2 && client.samplesBuffered() == 0);
    drive(client, 120);
    client.close();
    assertThat(List.of(client.samplesSent(), client.samplesDropped(), client.recordsRefused()))
        .containsExactly(620L, 1_500L, 0L);

    governor("state", 1);
    until(() -> report().get("samples_decided").asInt() == 620);
    assertThat(read(Topics.DECISIONS, Wire.DECISION::decode))
        .allMatch(
            frame -> frame.getVehicleRelease() == (frame.getSequence().get(0) < 2_000 ? 1 : 2))
        .filteredOn(frame -> frame.getVehicleRelease() == 2)
        .hasSize(3)
        .allMatch(frame -> frame.getCommandA().equals(frame.getAppliedA()));
    JsonNode report = report();
    assertThat(counts(report.at("/adoption_by_vehicle/0"), "release", "version"))
        .containsExactly(2, 2);
    assertThat(counts(report.get("applied"), "labelled_samples", "predicted_violations"))
        .containsExactly(620, 0);
  }

  @Test
  void aSpoolKeepsWhatWasDrivenOfflineAcrossASwitchOff() throws IOException {
    int port = stopBroker();
    OnBoardClient offline = client().spool(folder.resolve("spool"), 1 << 20).start();
    drive(offline, 1_020);
    assertThatThrownBy(() -> client().spool(folder.resolve("spool"), 1 << 20).start())
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("is in use");
    offline.close();
    assertThat(List.of(offline.samplesBuffered(), offline.samplesDropped()))
        .containsExactly(1_020L, 0L);

    startBroker(port);
    OnBoardClient online = opened(client().spool(folder.resolve("spool"), 1 << 20).start());
    drive(online, 100);
    until(() -> online.samplesSent() == 1_120);

    assertThat(Folders.namesIn(folder.resolve("spool"))).noneMatch(name -> name.contains("frame"));
    assertThat(
            read(Topics.TELEMETRY, Wire.TELEMETRY::decode).stream()
                .flatMap(frame -> frame.getTimeS().stream()))
        .hasSize(1_120)
        .isSorted();
  }

  @Test
  void aVehicleWithThreeSensorsSendsItsEstimateAndTheShadowKeepsIt() throws IOException {
    List<String> names = List.of("p_sm_pa", "omega_cp_rad_s", "air_flow_kg_s");
    SimulatedPlant noisy =
        new SimulatedPlant(
            PLANT,
            Sensors.named(PLANT, names),
            new Scenario(Profiles.ofLevels(2, 170, 220, 190), null, null, 1L));
    try (OnBoardClient client = client().sensors(names.toArray(String[]::new)).start()) {
      while (noisy.timeS() < 6) {
        noisy.apply(
            client.decide(noisy.timeS(), noisy.measured(), noisy.previous(), noisy.demand()));
      }
      until(() -> client.samplesSent() == 600);
    }
    governor(new StateEstimation(PLANT, true), "state", 1);
    until(() -> report().get("samples_decided").asInt() == 600);

    assertThat(counts(report(), "applied_violations", "command_violations", "samples_ungoverned"))
        .containsOnly(0);
    assertThat(report().at("/applied/applied_rmse_a").asDouble()).isLessThan(0.1);
    assertThat(read(Topics.DECISIONS, Wire.DECISION::decode).get(5).getState().get(0).get(7))
        .isCloseTo(
            read(Topics.TELEMETRY, Wire.TELEMETRY::decode).get(5).getState().get(0).get(7),
            within(1e-3));
  }

  @Test
  void withNoBrokerAndAnAlteredFileAVehicleDrivesOnTheBaseline() throws IOException {
    deploy(factoryModel());
    ReleaseBundle bundle = catalog().bundle();
    bundle
        .getRecords()
        .put("model/1", ByteBuffer.wrap(Wire.MODEL.encode(quietModel().setVersion(1).build())));
    Files.write(folder.resolve("release.bin"), Wire.RELEASE_BUNDLE.encode(bundle));
    stopBroker();

    OnBoardClient client = client().start();
    drive(client, 130);
    client.close();

    assertThat(List.of(client.modelVersion(), client.recordsRefused(), client.samplesDropped()))
        .containsExactly(0L, 1L, 130L);
    assertThat(Thread.getAllStackTraces().keySet())
        .noneMatch(thread -> thread.getName().startsWith("fleetgov: "));
    assertThatThrownBy(() -> client().allowUnsigned().start()).hasMessageContaining("either");
    assertThatThrownBy(() -> client().kafka(Map.of("request.timeout.ms", "soon")).start())
        .isInstanceOf(IllegalArgumentException.class);
  }

  @Test
  void aRemoteFleetDrivesAsItWouldOnBoardAndHoldsWhileNobodyAnswers() throws IOException {
    Path profile =
        Files.writeString(folder.resolve("step.csv"), "time_s,current_a\n0,150\n0.02,250\n1,250\n");
    JsonNode alone =
        run(
                "fleet",
                "--remote",
                "--vehicles",
                1,
                "--profile",
                profile,
                "--duration",
                0.1,
                "--timeout",
                0.05)
            .json();
    assertThat(counts(alone, "samples_sent", "timeouts", "violations")).containsExactly(10, 10, 0);
    assertThat(read(Topics.TELEMETRY, Wire.TELEMETRY::decode))
        .hasSize(10)
        .allMatch(frame -> frame.getPreviousA().equals(List.of(150.0)));

    cluster = StreamsSettings.committingEvery(Duration.ofMillis(5), cluster);
    StreamGovernor governor = governor("state", 1);
    until(governor::isRunning);
    RemoteFleet fleet =
        opened(
            new RemoteFleet(
                cluster,
                PLANT,
                Scenario.ideal(List.of(STEPS, STEPS)),
                "remote",
                Duration.ofSeconds(30)));
    IntStream.range(0, 60).forEach(step -> fleet.step());

    ClosedLoop onBoard =
        new ClosedLoop(PLANT, Governors.guarded(PLANT, Model.baseline(SPEC)), STEPS, 0.6);
    List<Double> expectedA = new ArrayList<>();
    while (onBoard.advance()) {
      expectedA.add(onBoard.sample().previous()[0]);
    }
    assertThat(read(Topics.TELEMETRY, Wire.TELEMETRY::decode))
        .filteredOn(frame -> frame.getVehicleId().equals("sim-0002"))
        .map(frame -> frame.getPreviousA().get(0))
        .isEqualTo(expectedA)
        .contains(150.0)
        .anyMatch(a -> a > 160);
    assertThat(List.of(fleet.timeouts(), fleet.excursions().violations())).containsOnly(0L);
    assertThat(fleet.roundTripMs(0.5)).isPositive().isLessThanOrEqualTo(fleet.roundTripMs(1));
  }

  @Test
  void theClientsCommandIsSupervised() {
    double[] at200 = PLANT.equilibrium(200);
    double[] blind = {Double.NaN, at200[1], at200[2], at200[3]};
    double[] stalled = {at200[0], 0, at200[2], at200[3]};
    double[] slow = {at200[0], 0.85 * at200[1], at200[2], at200[3]};
    for (boolean robust : new boolean[] {false, true}) {
      OnBoardClient client = opened((robust ? client().robust() : client()).start());
      SoftAssertions.assertSoftly(
          softly -> {
            // The times are far apart, so that each sample is taken by itself.
            softly.assertThat(client.decide(0, blind, 200, 0)).as("a NaN pressure").isEqualTo(199);
            softly.assertThat(client.decide(1, stalled, 200, 125)).as("stalled").isEqualTo(199);
            softly.assertThat(client.decide(2, slow, 200, 125)).as("slow").isEqualTo(199);
            softly
                .assertThat(client.decide(3, at200, Double.NaN, 250))
                .as("a NaN command")
                .isEqualTo(199);
            softly
                .assertThat(client.decide(4, PLANT.equilibrium(125), 110, 0))
                .as("below the window")
                .isEqualTo(110);
            client.decide(5, PLANT.equilibrium(125), 125, 0);
            softly.assertThat(client.status()).as("at the edge").isEqualTo(Status.HELD);
            client.decide(6, PLANT.equilibrium(150), 220, 220);
            softly.assertThat(client.status()).as("starving").isEqualTo(Status.HELD);
          });
      assertThat(client.health()).isEqualTo(Health.VIOLATING);
    }
  }

  @Test
  void anIdleClientSeldomAsksAndStillHearsOfARelease() throws Exception {
    deploy(factoryModel());
    OnBoardClient client = opened(client().kafka(Map.of("client.id", "idle")).start());
    until(() -> client.release() == 1);
    Callable<Double> requests =
        () ->
            (Double)
                ManagementFactory.getPlatformMBeanServer()
                    .getAttribute(
                        new ObjectName("kafka.consumer:type=consumer-metrics,client-id=idle"),
                        "request-total");
    Thread.sleep(2_000);
    double before = requests.call();

    Thread.sleep(10_000);

    assertThat(requests.call() - before).isLessThanOrEqualTo(1);
    deploy(quietModel());
    until(() -> client.release() == 2);
  }

  private OnBoardClient.Builder client() {
    return OnBoardClient.builder(PLANT, "car", folder.resolve("release.bin"))
        .kafka(Map.of("bootstrap.servers", cluster.bootstrapServers()))
        .publicKey(folder.resolve("fleet.pub"));
  }

  private void drive(OnBoardClient client, int steps) {

    double[] constraints = new double[SPEC.constraintCount()];
    for (int step = 0; step < steps; step++) {
      double commandA = client.decide(car.timeS(), car.measured(), car.previous(), car.demand());
      car.constraints(commandA, constraints);
      assertThat(SPEC.isViolatedBy(i -> constraints[i])).isFalse();
      assertThat(client.status()).isNotEqualTo(Status.HELD);
      assertThat(client.health()).isEqualTo(Health.OK);
      car.apply(commandA);
    }
  }
}
