package io.fleetgov.stream.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.fleetgov.avro.DecisionFrame;
import io.fleetgov.avro.LabelFrame;
import io.fleetgov.avro.ModelDecisions;
import io.fleetgov.avro.TelemetryFrame;
import io.fleetgov.core.AirPathPlant;
import io.fleetgov.core.Governors;
import io.fleetgov.core.internal.airpath.Climate;
import io.fleetgov.core.internal.loop.ClosedLoop;
import io.fleetgov.core.internal.loop.Scenario;
import io.fleetgov.core.internal.profile.Profiles;
import io.fleetgov.core.internal.robust.StateEstimation;
import io.fleetgov.fleet.internal.evaluation.DecisionRecords;
import io.fleetgov.fleet.internal.evaluation.Sampling;
import io.fleetgov.fleet.internal.release.Lineup;
import io.fleetgov.fleet.internal.release.NumberedModel;
import io.fleetgov.schemas.Topics;
import io.fleetgov.schemas.Wire;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.TopologyTestDriver;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The stream governor with an estimator, on the telemetry of a vehicle that has one too. */
class RobustTopologyTest {
  private static final AirPathPlant PLANT = new AirPathPlant();
  private static final StateEstimation ROBUST = new StateEstimation(PLANT, true);
  private static final NumberedModel BASELINE = NumberedModel.baseline(PLANT.spec());
  private static final List<TelemetryFrame> FRAMES = drive();

  private final AtomicReference<Lineup> lineup = new AtomicReference<>(Lineup.of(0, BASELINE));
  @TempDir Path state;
  private TopologyTestDriver driver;

  @BeforeEach
  void start() {
    Properties settings = new Properties();
    settings.put(StreamsConfig.STATE_DIR_CONFIG, state.toString());
    driver =
        new TopologyTestDriver(
            GovernorTopology.build(
                new GovernorSettings(ROBUST, new Sampling(1, 0)),
                lineup::get,
                new SummaryHandover()),
            settings);
  }

  @AfterEach
  void stop() {
    driver.close();
  }

  @Test
  void itsCommandsAreTheVehiclesAndItsLabelsHaveTheEstimate() {
    List<DecisionFrame> decisions = send(0, 1, 1, 2, 3);

    assertThat(decisions).allMatch(frame -> frame.getCommandA().equals(frame.getAppliedA()));
    assertThat(decisions.get(4).getCommandA()).isNotEqualTo(decisions.get(4).getPreviousA());
    LabelFrame labels = read(Topics.LABELS, Wire.LABEL::decode).get(3);
    assertThat(labels.getState())
        .isEqualTo(decisions.get(4).getState())
        .isNotEqualTo(FRAMES.get(3).getState());
    assertThat(labels.getBias()).hasSize(50).allMatch(bias -> bias > 10_000);
    assertThat(labels.getPredictionErrors().get(1)).hasSize(50).allMatch(Double::isFinite);
  }

  @Test
  void aGapStartsTheEstimatorAnewAndALateFrameLeavesItAlone() {
    List<DecisionFrame> decisions = send(0, 2, 1, 3);

    assertThat(decisions).map(DecisionFrame::getLate).containsExactly(false, false, true, false);
    assertThat(decisions)
        .map(frame -> frame.getBias().get(0) == 0)
        .containsExactly(true, true, true, false);
    assertThat(decisions.get(2).getState().get(0).get(0))
        .isEqualTo(FRAMES.get(1).getState().get(0).get(0));
    assertThat(decisions.get(3).getPredictionErrors().get(0)).allMatch(Double::isFinite);
  }

  @Test
  void aCandidateWithOtherMarginsGetsLabelsOfItsOwn() {
    NumberedModel narrow = new NumberedModel(2, BASELINE.model().withMargins(0, 0, 0));
    NumberedModel same = new NumberedModel(3, BASELINE.model().withMbar(0, 30, 0));
    lineup.set(new Lineup(1, BASELINE, null, 0, List.of(same, narrow)));

    DecisionFrame frame = send(0, 1, 2).get(2);

    assertThat(frame.getCommandA()).isEqualTo(frame.getAppliedA());
    assertThat(frame.getShadows().get(0).getLabelA()).isEmpty();
    ModelDecisions own = frame.getShadows().get(1);
    assertThat(own.getLabelA().get(10))
        .isGreaterThan(frame.getLabelA().get(10) + 1)
        .isCloseTo(own.getCommandA().get(10), within(0.02));
    // Peaks are against the plant's limit, from which the serving model keeps 0.03.
    assertThat(frame.getProposalPeaks().get(0).get(0)).isLessThan(-0.029);
  }

  private List<DecisionFrame> send(int... frames) {
    for (int frame : frames) {
      driver
          .createInputTopic(Topics.TELEMETRY, new StringSerializer(), new ByteArraySerializer())
          .pipeInput("car", Wire.TELEMETRY.encode(FRAMES.get(frame)));
    }
    return read(Topics.DECISIONS, value -> DecisionRecords.decode(value, PLANT.spec()));
  }

  private <T> List<T> read(String topic, Function<byte[], T> decoder) {
    return driver
        .createOutputTopic(topic, new StringDeserializer(), new ByteArrayDeserializer())
        .readValuesToList()
        .stream()
        .map(decoder)
        .toList();
  }

  /** Two seconds of the disturbed plant, with a rise after the first. */
  private static List<TelemetryFrame> drive() {
    Scenario scenario =
        new Scenario(Profiles.ofLevels(1, 170, 280), null, Climate.nominal(PLANT).disturbed(), 1L);
    ClosedLoop loop =
        new ClosedLoop(
            ROBUST, ROBUST.newGovernor(Governors::guarded, BASELINE.model()), scenario, 2);
    List<List<Double>> columns = Stream.<List<Double>>generate(ArrayList::new).limit(8).toList();
    while (loop.advance()) {
      double[] row = {
        loop.measured(0),
        loop.measured(1),
        loop.measured(2),
        loop.measured(3),
        loop.timeS(),
        loop.sample().previous()[0],
        loop.clampedDemand(),
        loop.command()
      };
      IntStream.range(0, row.length).forEach(i -> columns.get(i).add(row[i]));
    }
    return IntStream.of(0, 50, 100, 150)
        .mapToObj(
            first -> {
              List<List<Double>> part =
                  columns.stream().map(column -> column.subList(first, first + 50)).toList();
              return TelemetryFrame.newBuilder()
                  .setVehicleId("car")
                  .setTripId("trip")
                  .setTripStart(Instant.EPOCH)
                  .setFirstSequence(first)
                  .setPlantId(PLANT.spec().id())
                  .setPlantHash(PLANT.spec().parameterHash())
                  .setState(part.subList(0, 4))
                  .setTimeS(part.get(4))
                  .setPreviousA(part.get(5))
                  .setDemandA(part.get(6))
                  .setAppliedA(part.get(7))
                  .build();
            })
        .toList();
  }
}
