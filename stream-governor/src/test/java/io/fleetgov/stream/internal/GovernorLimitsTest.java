package io.fleetgov.stream.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.fleetgov.avro.TelemetryFrame;
import io.fleetgov.core.AirPathPlant;
import io.fleetgov.core.Constraint;
import io.fleetgov.core.DifferentiatedPlant;
import io.fleetgov.core.Interval;
import io.fleetgov.core.Plant;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.StateVariable;
import io.fleetgov.core.internal.robust.StateEstimation;
import io.fleetgov.fleet.internal.evaluation.DecisionRecords;
import io.fleetgov.fleet.internal.evaluation.FrameFaults;
import io.fleetgov.fleet.internal.evaluation.Sampling;
import io.fleetgov.fleet.internal.evaluation.VehicleFault;
import io.fleetgov.fleet.internal.evaluation.WorkBudget;
import io.fleetgov.fleet.internal.release.Lineup;
import io.fleetgov.fleet.internal.summary.Counts;
import io.fleetgov.fleet.internal.summary.Coverage;
import io.fleetgov.fleet.internal.summary.FleetSummary;
import io.fleetgov.fleet.internal.summary.FrameSummariser;
import io.fleetgov.fleet.internal.summary.Level;
import io.fleetgov.fleet.internal.summary.StoredSummary;
import io.fleetgov.fleet.internal.summary.Summary;
import io.fleetgov.kafka.internal.Cluster;
import io.fleetgov.kafka.internal.FaultHeader;
import io.fleetgov.schemas.Topics;
import io.fleetgov.schemas.Wire;
import io.fleetgov.schemas.internal.format.FrameLimits;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.commons.math3.RealFieldElement;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.test.TestRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What bounds the stream governor's work, its records and its memory. */
class GovernorLimitsTest {
  private static final Plant PLANT = new AirPathPlant();

  private static final Instant NOW = Instant.parse("2026-01-01T00:00:00Z");

  @TempDir Path state;

  @Test
  void aCostlyVehicleLosesItsLabelsThenItsDecisionsAndRecoversWhenItIsCheapAgain() {
    double[] costly = PLANT.equilibrium(280);
    costly[3] = 0.04;
    List<Boolean> labelled = new ArrayList<>();
    try (TopologyTestDriver driver = driver(PLANT)) {
      for (int trip = 0; trip < 10; trip++) {
        send(driver, frame(PLANT, "trip-" + trip, costly, 50, 280, 300));
      }
      send(driver, frame(PLANT, "cheap", PLANT.equilibrium(150), 50, 150, 151));

      read(driver, Topics.DECISIONS)
          .forEach(
              record ->
                  labelled.add(DecisionRecords.isLabelled(Wire.DECISION.decode(record.value()))));
      assertThat(labelled).startsWith(true).contains(false).endsWith(true);
      assertThat(read(driver, Topics.DEAD_LETTERS))
          .hasSize(11 - labelled.size())
          .isNotEmpty()
          .allSatisfy(
              record ->
                  assertThat(
                          FrameFaults.of(
                                  Wire.DEAD_LETTER.decode(record.value()),
                                  FaultHeader.read(record.headers()))
                              .samples())
                      .isEqualTo(Map.of(VehicleFault.COSTLY, 50L)));
    }
  }

  @Test
  void timePaysDebtsOffNoFasterForManyVehiclesThanForThree() {
    for (int vehicles : new int[] {3, 30}) {
      WorkBudget budget = new WorkBudget();
      budget.debtOf("0", 0);
      IntStream.range(0, vehicles).forEach(id -> budget.setDebt("" + id, WorkBudget.RESERVE));

      assertThat(vehicles * (WorkBudget.RESERVE - budget.debtOf("0", 2_000))).isEqualTo(6_000_000);
      assertThat(budget.debtOf("0", 100_000)).isZero();
    }
  }

  @Test
  void theSamplesThatASupervisorTakesOverAreCounted() {
    try (TopologyTestDriver driver = driver(PLANT)) {
      send(driver, frame(PLANT, "well", PLANT.equilibrium(150), 2, 150, 300));
      send(driver, frame(PLANT, "starving", PLANT.equilibrium(150), 3, 220, 220));
      send(driver, frame(PLANT, "off", PLANT.equilibrium(150), 4, 0, 150));

      assertThat(read(driver, Topics.DECISIONS))
          .map(
              record ->
                  Summary.of(
                          Wire.DECISION.decode(record.value()),
                          FaultHeader.read(record.headers()),
                          PLANT.spec())
                      .counts()
                      .supervised())
          .containsExactly(0L, 3L, 4L);
    }
  }

  /** At rest at 150 A, the ratio is 1.89 under 158.7 A and 1.5 under 200 A. */
  @ParameterizedTest
  @CsvSource({
    "trip,             0, 158.7, 3, 0, 0, 0",
    "trip,            -1, 158.7, 0, 3, 0, 3",
    "estimated-1,      0, 158.7, 0, 0, 3, 0",
    "estimated-1,      0, 200,   3, 0, 0, 0",
    "log-estimated-1, -1, 158.7, 0, 0, 3, 3",
    "log-estimated-1, -1, 200,   0, 3, 0, 3"
  })
  void aViolationIsTheGovernorsOnlyWhereItGovernsAndAnEstimatesOnlyBeyondDoubt(
      String trip,
      long release,
      double currentA,
      long command,
      long own,
      long doubtful,
      long ungoverned) {
    try (TopologyTestDriver driver = driver(PLANT)) {
      TelemetryFrame frame = frame(PLANT, trip, PLANT.equilibrium(150), 3, currentA, currentA);
      frame.setRelease(release);
      send(driver, frame);

      TestRecord<String, byte[]> record = read(driver, Topics.DECISIONS).get(0);
      FleetSummary sums =
          new FrameSummariser(PLANT)
              .sum(
                  Wire.DECISION.decode(record.value()),
                  FaultHeader.read(record.headers()),
                  FrameSummariser.EstimatorStore.inMemory())
              .at(0, 0, 0);
      byte[] stored =
          new StoredSummary(0, Level.FIVE_SECONDS, new Coverage(0, 0, 1), sums)
              .encode("id", PLANT.spec());
      Counts counts =
          StoredSummary.decode(stored, "id", PLANT.spec())
              .fleet()
              .vehicles()
              .get("car")
              .summary
              .counts();
      assertThat(
              List.of(
                  counts.commandViolations(),
                  counts.appliedViolations(),
                  counts.doubtfulViolations(),
                  counts.ungoverned()))
          .containsExactly(command, own, doubtful, ungoverned);
    }
  }

  @Test
  void aDecisionThatKafkaWouldNotTakeIsSplit() {
    Plant plant = withConstraints(200);
    try (TopologyTestDriver driver = driver(plant)) {
      send(driver, frame(plant, "trip", new double[1], 1_000, 0, 0.5));

      List<TestRecord<String, byte[]>> records = read(driver, Topics.DECISIONS);
      assertThat(records).allMatch(record -> record.value().length < 1 << 20);
      assertThat(
              records.stream()
                  .flatMap(record -> Wire.DECISION.decode(record.value()).getSequence().stream()))
          .isEqualTo(LongStream.range(0, 1_000).boxed().toList());
    }
    assertThat(RecordSizes.samplesInADecision(PLANT.spec())).isGreaterThan(FrameLimits.MAX_SAMPLES);
    assertThatThrownBy(
            () -> RecordSizes.requireFit(StateEstimation.direct(withConstraints(10_000))))
        .hasMessageContaining("too large for Kafka");
  }

  @Test
  void allStoresShareOneBoundOnMemory() {
    try (TopologyTestDriver driver = driver(PLANT)) {
      var trips = driver.<String, byte[]>getKeyValueStore(GovernorTopology.TRIPS_STORE);
      IntStream.range(0, 200).forEach(key -> trips.put("" + key, new byte[10_000]));

      assertThat(RocksMemory.CACHE.getUsage()).isBetween(2_000_000L, RocksMemory.TOTAL_BYTES);
    }
  }

  private TopologyTestDriver driver(Plant plant) {
    Properties settings = new Properties();
    settings.put(StreamsConfig.STATE_DIR_CONFIG, state.toString());
    String setter = StreamsConfig.ROCKSDB_CONFIG_SETTER_CLASS_CONFIG;
    settings.put(setter, StreamsSettings.of(new Cluster(Map.of()), state, 1, 1).get(setter));
    Lineup lineup = Lineup.baseline(plant.spec());
    return new TopologyTestDriver(
        GovernorTopology.build(
            new GovernorSettings(StateEstimation.direct(plant), new Sampling(1, 0)),
            () -> lineup,
            new SummaryHandover()),
        settings);
  }

  private static Plant withConstraints(int count) {
    Interval range = new Interval(-1, 1);
    List<Constraint> limits =
        IntStream.range(0, count)
            .mapToObj(i -> new Constraint("limit_" + i, 0.1, 1e-6, 0, 1))
            .toList();
    return new DifferentiatedPlant(
        new PlantSpec(
            "lag", "1", List.of(new StateVariable("x", range)), limits, range, range, 0.1, 1)) {
      @Override
      public <T extends RealFieldElement<T>> List<T> rates(List<T> x, T command) {
        return List.of(command.subtract(x.get(0)));
      }

      @Override
      public <T extends RealFieldElement<T>> List<T> constraints(List<T> x, T command) {
        return Collections.nCopies(count, x.get(0).subtract(2));
      }
    };
  }

  private static TelemetryFrame frame(
      Plant plant, String trip, double[] state, int samples, double previousA, double demandA) {
    return TelemetryFrame.newBuilder()
        .setVehicleId("car")
        .setTripId(trip)
        .setTripStart(NOW)
        .setFirstSequence(0)
        .setPlantId(plant.spec().id())
        .setPlantHash(plant.spec().parameterHash())
        .setTimeS(Collections.nCopies(samples, 0.0))
        .setState(Arrays.stream(state).mapToObj(x -> Collections.nCopies(samples, x)).toList())
        .setPreviousA(Collections.nCopies(samples, previousA))
        .setDemandA(Collections.nCopies(samples, demandA))
        .setAppliedA(List.of())
        .build();
  }

  /** All come at one instant, so time pays no debt. */
  private static void send(TopologyTestDriver driver, TelemetryFrame frame) {
    driver
        .createInputTopic(Topics.TELEMETRY, new StringSerializer(), new ByteArraySerializer())
        .pipeInput("car", Wire.TELEMETRY.encode(frame), NOW);
  }

  private static List<TestRecord<String, byte[]>> read(TopologyTestDriver driver, String topic) {
    return driver
        .createOutputTopic(topic, new StringDeserializer(), new ByteArrayDeserializer())
        .readRecordsToList();
  }
}
