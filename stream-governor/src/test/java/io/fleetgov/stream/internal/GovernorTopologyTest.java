package io.fleetgov.stream.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import io.fleetgov.avro.DeadLetter;
import io.fleetgov.avro.DeadLetterReason;
import io.fleetgov.avro.DecisionFrame;
import io.fleetgov.avro.DecisionStatus;
import io.fleetgov.avro.LabelFrame;
import io.fleetgov.avro.ModelDecisions;
import io.fleetgov.avro.TelemetryFrame;
import io.fleetgov.avro.TripState;
import io.fleetgov.avro.VehicleState;
import io.fleetgov.core.AirPathPlant;
import io.fleetgov.core.Model;
import io.fleetgov.core.Plant;
import io.fleetgov.core.internal.Budget;
import io.fleetgov.core.internal.robust.StateEstimation;
import io.fleetgov.fleet.internal.evaluation.DecisionRecords;
import io.fleetgov.fleet.internal.evaluation.Sampling;
import io.fleetgov.fleet.internal.release.Lineup;
import io.fleetgov.fleet.internal.release.NumberedModel;
import io.fleetgov.kafka.internal.Cluster;
import io.fleetgov.schemas.Topics;
import io.fleetgov.schemas.Wire;
import io.fleetgov.schemas.internal.format.Columns;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.message.BinaryMessageDecoder;
import org.apache.avro.message.BinaryMessageEncoder;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.test.TestRecord;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class GovernorTopologyTest {
  private static final Plant PLANT = new AirPathPlant();

  private final AtomicReference<Lineup> model =
      new AtomicReference<>(Lineup.baseline(PLANT.spec()));
  @TempDir Path state;
  private TopologyTestDriver driver;

  @BeforeEach
  void start() {
    start(new Sampling(1, 0));
  }

  private void start(Sampling sampling) {
    start(Budget.NONE, sampling);
  }

  private void start(Budget budget, Sampling sampling) {
    Properties settings = new Properties();
    settings.put(StreamsConfig.STATE_DIR_CONFIG, state.toString());
    driver =
        new TopologyTestDriver(
            GovernorTopology.build(
                new GovernorSettings(StateEstimation.direct(PLANT), budget, sampling),
                model::get,
                new SummaryHandover()),
            settings);
  }

  @AfterEach
  void stop() {
    driver.close();
  }

  @Test
  void withNoModelTheNominalIsThePreviousCommand() {
    send(frame("trip", 0, 2).build());

    DecisionFrame decisions = read(Topics.DECISIONS, Wire.DECISION::decode).get(0);
    assertThat(decisions.getModelVersion()).isZero();
    assertThat(decisions.getNominalA()).containsExactly(150.0, 150.0);
    // From rest at a ratio of 2, the limit of 1.9 allows 2 / 1.9 of the current.
    assertThat(decisions.getCommandA().get(0)).isCloseTo(157.89, within(0.02));
    assertThat(decisions.getLabelA().get(0)).isCloseTo(157.89, within(0.01));
    assertThat(decisions.getMargins().get(0).get(0)).isBetween(0.0, 1e-3);
    assertThat(decisions.getAppliedMargins().get(0).get(0))
        .isCloseTo(2 * 150 / 200.0 - 1.9, within(1e-9));
    assertThat(read(Topics.LABELS, Wire.LABEL::decode).get(0).getLabelA())
        .isEqualTo(decisions.getLabelA());
  }

  @Test
  void underABudgetEveryModelKeepsToItAndTheLabelStaysThePrgs() {
    model.set(new Lineup(2, cautious(1), null, 0, List.of(cautious(2))));
    send(frame("trip", 0, 1).build());
    DecisionFrame guarded = read(Topics.DECISIONS, Wire.DECISION::decode).get(0);
    driver.close();
    start(Budget.USUAL, new Sampling(1, 0));
    send(frame("other trip", 0, 1).build());

    TestRecord<String, byte[]> record =
        driver
            .createOutputTopic(
                Topics.DECISIONS, new StringDeserializer(), new ByteArrayDeserializer())
            .readRecord();
    DecisionFrame bounded = Wire.DECISION.decode(record.value());
    assertThat(guarded.getPredictions().get(0)).isGreaterThan(2);
    assertThat(bounded.getPredictions()).containsExactly(2);
    assertThat(bounded.getShadows().get(0).getPredictions()).containsExactly(2);
    assertThat(bounded.getLabelA()).isEqualTo(guarded.getLabelA());
    assertThat(record.headers().lastHeader("fleetgov.budget.v1").value()).asString().isEqualTo("2");
  }

  @Test
  void aNewModelDecidesTheNextFrame() {
    send(frame("trip", 0, 1).build());
    model.set(Lineup.of(4, cautious(3)));
    send(frame("trip", 1, 1).build());

    List<DecisionFrame> decisions = read(Topics.DECISIONS, Wire.DECISION::decode);
    assertThat(decisions).extracting(DecisionFrame::getModelVersion).containsExactly(0L, 3L);
    assertThat(decisions.get(1).getProposalA().get(0))
        .isLessThan(decisions.get(0).getProposalA().get(0) - 1);
  }

  @Test
  void resentSamplesAreDroppedAndLateOnesNeverMoveTheStateBack() {
    send(frame("b", 10, 5).build());
    send(frame("b", 10, 5).build());
    send(frame("b", 8, 4).setDemandA(Collections.nCopies(4, 151.0)).build());
    send(frame("a", 99, 1).setDemandA(List.of(152.0)).setTripStart(Instant.EPOCH).build());

    List<DecisionFrame> decisions = read(Topics.DECISIONS, Wire.DECISION::decode);
    assertThat(decisions).extracting(DecisionFrame::getDuplicates).containsExactly(0, 5, 2, 0);
    assertThat(decisions)
        .extracting(DecisionFrame::getLate)
        .containsExactly(false, false, true, true);
    assertThat(decisions.get(2).getSequence()).containsExactly(8L, 9L);
    assertThat(read(Topics.LABELS, Wire.LABEL::decode)).hasSize(3);
    VehicleState state =
        Wire.VEHICLE_STATE.decode(
            driver.<String, byte[]>getKeyValueStore(GovernorTopology.VEHICLES_STORE).get("car"));
    assertThat(state.getTripId()).isEqualTo("b");
    assertThat(state.getLastSequence()).isEqualTo(14);
    assertThat(state.getLastCommandA()).isEqualTo(decisions.get(0).getCommandA().get(4));
    assertThat(
            List.of(state.getSamplesDecided(), state.getSamplesLate(), state.getSamplesDuplicate()))
        .containsExactly(8L, 3L, 7L);
  }

  @Test
  void aStateOutsideTheEnvelopeIsCountedButNeverLabelled() {
    send(
        frame("trip", 0, 3)
            .setPreviousA(List.of(150.0, 20.0, 150.0))
            .setDemandA(List.of(200.0, 200.0, 900.0))
            .build());

    DecisionFrame decisions = read(Topics.DECISIONS, Wire.DECISION::decode).get(0);
    assertThat(decisions.getStatus().get(1)).isEqualTo(DecisionStatus.OUTSIDE_ENVELOPE);
    assertThat(decisions.getCommandA().get(1)).isNaN();
    LabelFrame labels = read(Topics.LABELS, Wire.LABEL::decode).get(0);
    assertThat(labels.getSequence()).containsExactly(0L, 2L);
    assertThat(labels.getDemandA()).containsExactly(200.0, 300.0);
    assertThat(labels.getBinding()).containsExactly(0, 0);
  }

  @Test
  void aUsersSettingsCannotWeakenExactlyOnce() {
    Cluster cluster =
        new Cluster(
            Map.of(
                "bootstrap.servers",
                "127.0.0.1:1",
                "processing.guarantee",
                "at_least_once",
                "acks",
                "1",
                "auto.offset.reset",
                "latest"));
    StreamsConfig config = new StreamsConfig(StreamsSettings.of(cluster, Path.of("state"), 1, 1));
    assertThat(config.getString(StreamsConfig.PROCESSING_GUARANTEE_CONFIG))
        .isEqualTo("exactly_once_v2");
    assertThat(config.getMainConsumerConfigs("group", "client", 1))
        .containsEntry("auto.offset.reset", "earliest");
    assertThat(config.getProducerConfigs("client")).containsEntry("acks", "all");
  }

  @Test
  void candidatesRunOnTheSameSamplesAndNeverAffectTheCommand() {
    send(frame("alone", 0, 3).build());
    model.set(
        new Lineup(
            2, model.get().inService(), null, 1, List.of(cautious(5), cautious(6), cautious(7))));
    send(frame("beside", 0, 3).build());

    List<DecisionFrame> decisions = read(Topics.DECISIONS, Wire.DECISION::decode);
    DecisionFrame beside = decisions.get(1);
    assertThat(beside.getCommandA()).isEqualTo(decisions.get(0).getCommandA());
    assertThat(beside.getProposalA()).isEqualTo(decisions.get(0).getProposalA());
    assertThat(beside.getShadows())
        .extracting(ModelDecisions::getModelVersion)
        .containsExactly(5L, 6L, 7L);
    assertThat(beside.getShadows().get(0).getProposalA().get(2))
        .isLessThan(beside.getProposalA().get(2) - 1);
  }

  @Test
  void theCanaryServesOnlyVehiclesBelowItsShareWithTheFleetsModelBesideIt() {
    double rank = Lineup.canaryRank("car");
    model.set(new Lineup(2, cautious(1), cautious(2), rank, List.of()));
    send(frame("trip", 0, 1).build());
    model.set(new Lineup(3, cautious(1), cautious(2), Math.nextUp(rank), List.of()));
    send(frame("trip", 1, 1).build());

    assertThat(read(Topics.DECISIONS, Wire.DECISION::decode))
        .map(
            frame ->
                List.of(
                    frame.getModelVersion(),
                    frame.getFleetVersion(),
                    frame.getShadows().get(0).getModelVersion()))
        .containsExactly(List.of(1L, 1L, 2L), List.of(2L, 1L, 1L));
  }

  @Test
  void anAppliedCommandIsPredictedUnlessItIsAConfirmedOne() {
    send(frame("trip", 0, 1).build());
    DecisionFrame ungoverned = read(Topics.DECISIONS, Wire.DECISION::decode).get(0);
    send(
        frame("trip", 1, 3)
            .setAppliedA(
                List.of(
                    ungoverned.getCommandA().get(0), 151.0, ungoverned.getCommandA().get(0) + 0.05))
            .build());
    List<Double> governed =
        read(Topics.DECISIONS, Wire.DECISION::decode).get(0).getAppliedPeaks().get(0);

    // At once the oxygen ratio falls from 2 in proportion to the current, against a limit of 1.9.
    assertThat(ungoverned.getAppliedPeaks().get(0).get(0))
        .isCloseTo(1.9 - 2 * 150 / 200.0, within(1e-6));
    assertThat(governed.get(0)).isNaN();
    assertThat(governed.get(1)).isBetween(1.9 - 2 * 150 / 151.0, 0.0);
    assertThat(governed.get(2))
        .isCloseTo(1.9 - 2 * 150 / (ungoverned.getCommandA().get(0) + 0.05), within(1e-6))
        .isPositive();
  }

  @Test
  void aShareOfFramesIsLabelledAndAlwaysTheSameOnes() {
    model.set(new Lineup(2, cautious(1), null, 0, List.of(cautious(2))));
    List<List<String>> labelledTrips = new ArrayList<>();
    for (int run = 0; run < 2; run++) {
      driver.close();
      start(new Sampling(0.3, 0.5));
      IntStream.range(0, 400).forEach(trip -> send(frame("trip-" + trip, 0, 1).build()));
      List<DecisionFrame> decisions = read(Topics.DECISIONS, Wire.DECISION::decode);
      labelledTrips.add(
          read(Topics.LABELS, Wire.LABEL::decode).stream().map(LabelFrame::getTripId).toList());

      assertThat(decisions)
          .hasSize(400)
          .allMatch(frame -> frame.getCommandA().get(0) > 157)
          .allMatch(frame -> frame.getLabelA().isEmpty() == frame.getShadows().isEmpty());
      assertThat(
              decisions.stream().filter(DecisionRecords::isLabelled).map(DecisionFrame::getTripId))
          .isEqualTo(labelledTrips.get(run));
      // Each within three standard deviations of a fair draw.
      assertThat(
              decisions.stream()
                  .filter(frame -> DecisionRecords.model(frame, 0).isPresent())
                  .count())
          .isBetween(39L, 81L);
    }
    assertThat(labelledTrips.get(0)).hasSizeBetween(93, 147).isEqualTo(labelledTrips.get(1));
  }

  @Test
  void aTripIsForgottenOnceItIsOld() {
    send(frame("trip", 0, 1).build());
    driver.advanceWallClockTime(GovernorSettings.DEFAULT_MEMORY.minusDays(1));
    send(frame("trip", 0, 1).build());
    driver.advanceWallClockTime(Duration.ofDays(2));
    send(frame("trip", 0, 1).build());

    assertThat(read(Topics.DECISIONS, Wire.DECISION::decode))
        .extracting(DecisionFrame::getDuplicates)
        .containsExactly(0, 1, 0);
  }

  @Test
  void anIdleVehicleIsForgottenAndOneThatDrivesIsNot() {
    send(frame("trip", 0, 1).build());
    driver.advanceWallClockTime(GovernorSettings.DEFAULT_MEMORY.minusDays(1));
    var vehicles = driver.<String, byte[]>getKeyValueStore(GovernorTopology.VEHICLES_STORE);
    VehicleState driving = Wire.VEHICLE_STATE.decode(vehicles.get("car"));
    driving.setUpdated(driving.getUpdated().plus(Duration.ofDays(2)));
    vehicles.put("bus", Wire.VEHICLE_STATE.encode(driving));
    driver.advanceWallClockTime(Duration.ofDays(2));

    assertThat(vehicles.get("car")).isNull();
    assertThat(vehicles.get("bus")).isNotNull();
  }

  @Test
  void theFiniteSamplesOfAFrameAreKeptAndTheOthersCanBeMended() {
    send(
        frame("trip", 10, 4)
            .setDemandA(List.of(200.0, Double.NaN, 200.0, 200.0))
            .setTimeS(List.of(0.0, 1.0, 2.0, Double.NEGATIVE_INFINITY))
            .build());
    send(frame("trip", 10, 4).build());

    assertThat(read(Topics.DECISIONS, Wire.DECISION::decode))
        .extracting(DecisionFrame::getSequence, DecisionFrame::getDuplicates)
        .containsExactly(tuple(List.of(10L, 12L), 0), tuple(List.of(11L, 13L), 2));
    assertThat(read(Topics.DEAD_LETTERS, Wire.DEAD_LETTER::decode))
        .extracting(DeadLetter::getReason, DeadLetter::getSamples)
        .containsExactly(tuple(DeadLetterReason.NON_FINITE, 2));
  }

  @ParameterizedTest
  @ValueSource(longs = {3_650 * 24, 2})
  void aTripThatStartsInTheFutureMakesNoLaterOneLate(long hoursAhead) {
    Instant now = Instant.now();
    send(frame("wrong", 0, 1).setTripStart(now.plus(Duration.ofHours(hoursAhead))).build());
    send(frame("next", 50, 1).setTripStart(now).build());
    send(frame("next", 51, 1).setTripStart(now).build());
    send(frame("earlier", 0, 1).setTripStart(now.minusSeconds(60)).build());

    assertThat(read(Topics.DECISIONS, Wire.DECISION::decode))
        .map(DecisionFrame::getLate)
        .containsExactly(false, false, false, true);
  }

  @Test
  void norDoesAClockThatFallsBackTo1970AtEachStart() {
    send(frame("set", 0, 1).setTripStart(Instant.now()).build());
    send(frame("unset", 0, 1).setTripStart(Instant.ofEpochSecond(90)).build());
    send(frame("again", 0, 1).setTripStart(Instant.ofEpochSecond(30)).build());
    send(frame("again", 1, 1).setTripStart(Instant.ofEpochSecond(30)).build());

    assertThat(read(Topics.DECISIONS, Wire.DECISION::decode))
        .map(DecisionFrame::getLate)
        .containsOnly(false);
  }

  @Test
  void stateOfALaterVersionIsKeptAndUnreadableStateStopsNothing() throws IOException {
    send(frame("trip", 0, 2).build());
    for (var store :
        Map.of("vehicles", VehicleState.SCHEMA$, "trips", TripState.SCHEMA$).entrySet()) {
      var entries = driver.<String, byte[]>getKeyValueStore(store.getKey());
      String key = store.getKey().equals("trips") ? "3:car:trip" : "car";
      entries.put(key, withAFieldAdded(entries.get(key), store.getValue()));
      entries.put("van", new byte[] {1, 2, 3});
    }

    driver.advanceWallClockTime(Duration.ofMinutes(1));
    send(frame("trip", 0, 3).build());

    var vehicles = driver.<String, byte[]>getKeyValueStore("vehicles");
    assertThat(Wire.VEHICLE_STATE.decode(vehicles.get("car")).getSamplesDecided()).isEqualTo(3);
    vehicles.put("car", vehicles.get("van"));
    send(frame("trip", 0, 4).build());
    assertThat(read(Topics.DECISIONS, Wire.DECISION::decode))
        .map(DecisionFrame::getDuplicates)
        .containsExactly(0, 2, 3);
  }

  /** As plain Avro writes it, with no schema after it. */
  private static byte[] withAFieldAdded(byte[] stored, Schema present) throws IOException {
    Schema later =
        new Schema.Parser()
            .parse(
                present
                    .toString()
                    .replaceFirst(
                        "]}$", ",{\"name\":\"added\",\"type\":\"long\",\"default\":7}]}"));
    BinaryMessageDecoder<GenericRecord> decoder =
        new BinaryMessageDecoder<>(GenericData.get(), later);
    decoder.addSchema(present);
    return Columns.toBytes(
        new BinaryMessageEncoder<GenericRecord>(GenericData.get(), later)
            .encode(decoder.decode(stored)));
  }

  private static NumberedModel cautious(long version) {
    return new NumberedModel(version, Model.baseline(PLANT.spec()).withMbar(0.01, 20, 0));
  }

  static Stream<Arguments> faults() {
    return Stream.of(
        fault(
            DeadLetterReason.NON_FINITE,
            "demand_a is NaN at sequence 0",
            frame("t", 0, 2).setDemandA(List.of(Double.NaN, Double.POSITIVE_INFINITY))),
        fault(DeadLetterReason.UNKNOWN_PLANT, "'boiler'", frame("t", 0, 2).setPlantId("boiler")),
        fault(DeadLetterReason.UNKNOWN_PLANT, "'other'", frame("t", 0, 2).setPlantHash("other")),
        fault(
            DeadLetterReason.MALFORMED,
            "1 values for 2",
            frame("t", 0, 2).setAppliedA(List.of(1.0))),
        fault(DeadLetterReason.MALFORMED, "0 columns", frame("t", 0, 2).setState(List.of())),
        fault(DeadLetterReason.MALFORMED, "not 1001", frame("t", 0, 1001)),
        fault(DeadLetterReason.MALFORMED, "not 0", frame("t", 0, 0)),
        fault(DeadLetterReason.MALFORMED, "out of range", frame("t", Long.MAX_VALUE, 2)),
        fault(DeadLetterReason.MALFORMED, "characters", frame("", 0, 2)),
        fault(DeadLetterReason.MALFORMED, "the key", frame("t", 0, 2).setVehicleId("van")),
        Arguments.of(
            DeadLetterReason.UNDECODABLE, "single-object", "not Avro at all".getBytes(UTF_8)),
        Arguments.of(DeadLetterReason.UNDECODABLE, "no value", null));
  }

  @ParameterizedTest
  @MethodSource("faults")
  void aBadRecordBecomesADeadLetterAndLeavesNoTrace(
      DeadLetterReason reason, String detail, byte[] value) {
    send(value);
    send(frame("t", 0, 2).build());

    List<DeadLetter> letters = read(Topics.DEAD_LETTERS, Wire.DEAD_LETTER::decode);
    assertThat(letters).extracting(DeadLetter::getReason).containsExactly(reason);
    assertThat(letters.get(0).getDetail()).contains(detail);
    assertThat(letters.get(0).getValue()).isEqualTo(value == null ? null : ByteBuffer.wrap(value));
    assertThat(read(Topics.DECISIONS, Wire.DECISION::decode))
        .extracting(DecisionFrame::getSequence)
        .containsExactly(List.of(0L, 1L));
  }

  private static Arguments fault(
      DeadLetterReason reason, String detail, TelemetryFrame.Builder frame) {
    return Arguments.of(reason, detail, Wire.TELEMETRY.encode(frame.build()));
  }

  /** Samples at rest at 150 A, each with a demand of 200 A that was applied ungoverned. */
  private static TelemetryFrame.Builder frame(String trip, long first, int samples) {
    return TelemetryFrame.newBuilder()
        .setVehicleId("car")
        .setTripId(trip)
        .setTripStart(Instant.ofEpochSecond(1000))
        .setFirstSequence(first)
        .setPlantId(PLANT.spec().id())
        .setPlantHash(PLANT.spec().parameterHash())
        .setTimeS(Collections.nCopies(samples, 0.0))
        .setState(
            Arrays.stream(PLANT.equilibrium(150))
                .mapToObj(x -> Collections.nCopies(samples, x))
                .toList())
        .setPreviousA(Collections.nCopies(samples, 150.0))
        .setDemandA(Collections.nCopies(samples, 200.0))
        .setAppliedA(Collections.nCopies(samples, 200.0));
  }

  private void send(TelemetryFrame frame) {
    send(Wire.TELEMETRY.encode(frame));
  }

  private void send(byte[] value) {
    driver
        .createInputTopic(Topics.TELEMETRY, new StringSerializer(), new ByteArraySerializer())
        .pipeInput("car", value);
  }

  private <T> List<T> read(String topic, Function<byte[], T> decoder) {
    return driver
        .createOutputTopic(topic, new StringDeserializer(), new ByteArrayDeserializer())
        .readValuesToList()
        .stream()
        .map(decoder)
        .toList();
  }
}
