package io.fleetgov.app;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import io.fleetgov.avro.DatasetRow;
import io.fleetgov.avro.DatasetSnapshot;
import io.fleetgov.avro.DeadLetter;
import io.fleetgov.avro.DeadLetterReason;
import io.fleetgov.avro.DecisionFrame;
import io.fleetgov.avro.Release;
import io.fleetgov.avro.TelemetryFrame;
import io.fleetgov.core.internal.Budget;
import io.fleetgov.core.internal.Sha256;
import io.fleetgov.core.internal.loop.Scenario;
import io.fleetgov.core.internal.profile.Profiles;
import io.fleetgov.core.internal.robust.StateEstimation;
import io.fleetgov.dataset.internal.DatasetBuilder;
import io.fleetgov.dataset.internal.DatasetFolder;
import io.fleetgov.fleet.internal.release.Lineup;
import io.fleetgov.fleet.internal.release.ModelCatalog;
import io.fleetgov.kafka.internal.Cluster;
import io.fleetgov.kafka.internal.Sender;
import io.fleetgov.kafka.internal.release.ModelPublisher;
import io.fleetgov.producers.internal.fleet.SimulatedFleet;
import io.fleetgov.producers.internal.fleet.TelemetrySender;
import io.fleetgov.schemas.Topics;
import io.fleetgov.schemas.Wire;
import io.fleetgov.stream.internal.StreamGovernor;
import io.fleetgov.trainer.internal.Schedule;
import io.fleetgov.trainer.internal.TrainerService;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.Test;

/** The services together, on a real broker. */
class PipelineIT extends OnBroker {
  private static final byte[] POISON = "not a record".getBytes(UTF_8);

  @Test
  void theLoopRetrainsAndSwapsModelsInMidRunOnSeveralThreads() throws IOException {
    deploy(factoryModel());
    StreamGovernor governor = governor("state", 3);
    DatasetBuilder builder = builder();
    Fleet fleet = new Fleet(30);
    fleet.drive(620);
    until(() -> builder.latest().map(DatasetSnapshot::getLabelsRead).orElse(0L) == 30 * 620);
    TrainerService trainer = trainer(Schedule.onNewRows(5000), QUICK_STAGES);

    // The fleet drives on while the trainer works, so the releases meet frames in flight.
    fleet.driveUntil(3, () -> !fleet.models.lineup().isSettled());
    trainer.reschedule(Schedule.NEVER);
    fleet.driveUntil(
        13, () -> fleet.models.lineup().inService().version() == 2 && governor.release() == 4);
    close(trainer);

    // The builder starts again from its manifest, while labels keep coming.
    fleet.drive(100);
    close(builder);
    fleet.drive(307);
    int samples = fleet.steps;
    DatasetBuilder restarted = builder();
    until(() -> restarted.latest().orElseThrow().getLabelsRead() == 30L * samples);

    List<DecisionFrame> decisions = read(Topics.DECISIONS, Wire.DECISION::decode);
    assertThat(decisions.stream().collect(Collectors.groupingBy(DecisionFrame::getVehicleId)))
        .hasSize(30)
        .allSatisfy(
            (vehicle, frames) -> {
              assertThat(
                      frames.stream()
                          .flatMap(frame -> frame.getTimeS().stream())
                          .map(timeS -> Math.round(timeS * 100)))
                  .isEqualTo(LongStream.range(0, samples).boxed().toList());
              assertThat(frames)
                  .extracting(DecisionFrame::getModelVersion)
                  .isSorted()
                  .containsOnly(1L, 2L);
              assertThat(frames)
                  .extracting(DecisionFrame::getVehicleRelease)
                  .isSorted()
                  .containsOnly(1L, 2L, 3L, 4L);
              assertThat(frames.get(frames.size() - 1).getSequence()).hasSizeLessThan(50);
            });
    assertThat(decisions)
        .filteredOn(frame -> frame.getRelease() == frame.getVehicleRelease())
        .allSatisfy(frame -> assertThat(frame.getCommandA()).isEqualTo(frame.getAppliedA()));

    JsonNode report = report();
    assertThat(
            counts(
                report,
                "samples_decided",
                "samples_labelled",
                "command_violations",
                "applied_violations"))
        .containsExactly(30 * samples, 30 * samples, 0, 0);
    Run.assertGapHalved(report);

    List<DatasetRow> rows = new ArrayList<>();
    dataset.forEachRow(dataset.latest().orElseThrow(), rows::add);
    assertThat(
            rows.stream()
                .map(row -> row.getVehicleId() + row.getTripId() + " " + row.getSequence())
                .distinct())
        .hasSize(rows.size())
        .hasSize(
            report.at("/models/0/active_samples").asInt()
                + report.at("/models/1/active_samples").asInt());
    assertThat(
            rows.stream()
                .map(row -> row.getVehicleId() + row.getTripId() + row.getSplit())
                .distinct())
        .hasSameSizeAs(
            rows.stream().map(row -> row.getVehicleId() + row.getTripId()).distinct().toList());
  }

  @Test
  void poisonResentAndLateRecordsAreEachAccountedForAcrossAWipedRestart() throws IOException {
    Release first = deploy(factoryModel());
    StreamGovernor governor = governor("state", 2);
    List<TelemetryFrame> frames = drive(203);
    Sender sender = opened(new Sender(cluster));
    byte[] misShaped = Wire.MODEL.encode(factoryModel().setVersion(2).setLayers(List.of()).build());
    sender.send(Topics.MODELS, "model/2", misShaped);
    sender.send(
        Topics.MODELS,
        "release/2",
        signer.seal(
            Release.newBuilder(first)
                .setNumber(2)
                .setModelVersion(2)
                .setModelSha256(Sha256.of(misShaped))
                .build()));
    sender.send(Topics.MODELS, "model/1", POISON);
    sender.send(Topics.MODELS, "release/3", POISON);
    byte[] notFinite =
        Wire.TELEMETRY.encode(
            TelemetryFrame.newBuilder(frames.get(1))
                .setDemandA(Collections.nCopies(50, Double.NaN))
                .build());
    // Compression lets this past a topic with no safeguards, and its dead letter must get past too.
    removeSafeguards();
    byte[] huge = new byte[3 << 20];
    try (Sender roomy =
        new Sender(new Cluster(cluster.settings(Map.of(), Map.of("max.request.size", 8 << 20))))) {
      Stream.of(
              bytes(frames.get(0)),
              POISON,
              notFinite,
              huge,
              bytes(frames.get(2)),
              bytes(frames.get(2)))
          .forEach(value -> roomy.send(Topics.TELEMETRY, "sim-0001", value));
      roomy.flush();
    }
    sender.flush();
    until(() -> read(Topics.DECISIONS, Wire.DECISION::decode).size() == 3);

    close(governor);
    governor("wiped-state", 2);
    Stream.of(0, 1, 3, 4)
        .forEach(i -> sender.send(Topics.TELEMETRY, "sim-0001", bytes(frames.get(i))));
    until(() -> read(Topics.DECISIONS, Wire.DECISION::decode).size() == 7);

    assertThat(read(Topics.DECISIONS, Wire.DECISION::decode))
        .extracting(DecisionFrame::getModelVersion)
        .containsOnly(1L);
    assertThat(
            counts(
                report(),
                "samples_decided",
                "samples_labelled",
                "samples_duplicate",
                "samples_late",
                "samples_rejected",
                "dead_letters",
                "model_records_refused"))
        .containsExactly(203, 203, 100, 50, 50, 3, 3);
    List<DeadLetter> letters = read(Topics.DEAD_LETTERS, Wire.DEAD_LETTER::decode);
    assertThat(letters)
        .extracting(DeadLetter::getReason)
        .containsExactly(
            DeadLetterReason.UNDECODABLE,
            DeadLetterReason.NON_FINITE,
            DeadLetterReason.UNDECODABLE);
    assertThat(letters.get(0).getValue()).isEqualTo(ByteBuffer.wrap(POISON));
    assertThat(letters.get(1).getValue()).isEqualTo(ByteBuffer.wrap(notFinite));
    assertThat(letters).extracting(DeadLetter::getTruncated).containsExactly(false, false, true);

    // What compaction would leave, the last record of each key, still holds the good model.
    ModelPublisher publisher = publisher();
    publisher.read();
    publisher.repair();
    until(() -> !Arrays.equals(modelsTopic().get("model/1"), POISON));
    ModelCatalog compacted = new ModelCatalog(SPEC, trust);
    modelsTopic().forEach(compacted::accept);
    assertThat(compacted.lineup().inService().version()).isEqualTo(1);
    assertThat(deploy(factoryModel()).getModelVersion()).isEqualTo(3);
  }

  @Test
  void aLogSentTwiceCountsOnceAndNeedsNoModel() throws IOException {
    for (int time = 0; time < 2; time++) {
      JsonNode sent =
          Run.of(
                  "replay",
                  Run.LOGS.resolve("steps-damaged.csv"),
                  "--bootstrap-server",
                  cluster.bootstrapServers(),
                  "--json")
              .json();
      assertThat(counts(sent, "samples_sent", "rows_unreadable", "rows_duplicate"))
          .containsExactly(277, 3, 1);
    }
    assertThat(counts(report(), "frames_waiting", "samples_decided")).containsExactly(12, 0);
    governor("state", 1);
    until(
        () ->
            report().get("frames_waiting").asInt() == 0
                && read(Topics.DECISIONS, Wire.DECISION::decode).size() == 12);

    JsonNode report = report();
    assertThat(
            counts(
                report,
                "samples_decided",
                "samples_labelled",
                "samples_rejected",
                "samples_duplicate",
                "model_in_service"))
        .containsExactly(276, 276, 1, 277, 0);
  }

  @Test
  void abortedAndForeignRecordsCountNowhereAndALostLogIsNotReadTwice() throws IOException {
    StreamGovernor governor = governor("state", 1);
    opened(new TelemetrySender(cluster)).accept(drive(100).get(1));
    until(
        () ->
            !read(Topics.LABELS, Wire.LABEL::decode).isEmpty()
                && !read(Topics.DECISIONS, Wire.DECISION::decode).isEmpty());
    close(governor);
    byte[] labels = read(Topics.LABELS, bytes -> bytes).get(0);
    DecisionFrame uneven = read(Topics.DECISIONS, Wire.DECISION::decode).get(0);
    uneven.setProposalA(List.of());
    try (var producer =
        new KafkaProducer<>(
            cluster.settings(Map.of(), Map.of("transactional.id", "test")),
            new StringSerializer(),
            new ByteArraySerializer())) {
      producer.initTransactions();
      producer.beginTransaction();
      assertThat(producer.send(new ProducerRecord<>(Topics.LABELS, "sim-0001", labels)))
          .succeedsWithin(Duration.ofMinutes(1));
      producer.abortTransaction();
    }
    Sender sender = opened(new Sender(cluster));
    sender.send(Topics.DECISIONS, "sim-0001", Wire.DECISION.encode(uneven));
    sender.send(Topics.LABELS, "sim-0001", POISON);
    sender.flush();
    until(() -> report().get("unreadable_records").asInt() == 1);
    DatasetBuilder builder = builder();
    until(() -> builder.latest().isPresent());
    close(builder);

    DatasetSnapshot snapshot = dataset.latest().orElseThrow();
    assertThat(snapshot.getLabelsRead()).isEqualTo(50);
    assertThat(counts(report(), "samples_decided", "samples_labelled")).containsExactly(50, 50);

    // As if the broker had lost the end of its log in a power cut.
    dataset.write(
        snapshot.getVersion() + 1,
        new DatasetFolder.Contents(List.of(), List.of(), 1),
        SPEC,
        new DatasetFolder.Progress(
            snapshot.getLabelsTopicId(), Collections.nCopies(4, 999L), 50, 0));
    builder();
    assertThatThrownBy(() -> until(() -> false)).hasMessageContaining("has lost records");
  }

  private static List<TelemetryFrame> drive(int samples) {
    List<TelemetryFrame> frames = new ArrayList<>();
    SimulatedFleet fleet =
        new SimulatedFleet(
            StateEstimation.direct(PLANT),
            Budget.NONE,
            List.of(Scenario.ideal(Profiles.ofLevels(0.7, 150, 220, 170))),
            "drive",
            50,
            () -> Lineup.baseline(SPEC),
            frames::add);
    IntStream.range(0, samples).forEach(step -> fleet.step());
    fleet.flush();
    return frames;
  }

  private static byte[] bytes(TelemetryFrame frame) {
    return Wire.TELEMETRY.encode(frame);
  }
}
