package io.fleetgov.app;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.fleetgov.avro.DatasetRow;
import io.fleetgov.avro.DecisionFrame;
import io.fleetgov.avro.Stage;
import io.fleetgov.dataset.internal.DatasetBuilder;
import io.fleetgov.dataset.internal.DatasetFolder;
import io.fleetgov.dataset.internal.Retention;
import io.fleetgov.fleet.internal.summary.Level;
import io.fleetgov.fleet.internal.summary.Summary;
import io.fleetgov.kafka.internal.AdminCalls;
import io.fleetgov.kafka.internal.summary.SummaryListener;
import io.fleetgov.kafka.internal.summary.SummaryReader;
import io.fleetgov.kafka.internal.summary.SummaryTopic;
import io.fleetgov.schemas.Topics;
import io.fleetgov.schemas.Wire;
import io.fleetgov.stream.internal.StreamGovernor;
import io.fleetgov.stream.internal.StreamProducer;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;

/** The readers get the figures of a scan from the summaries, and from whatever has none. */
class SummariesIT extends OnBroker {
  private static final String WARNING = "decisions without summaries";
  private static final Duration SECOND = Duration.ofSeconds(1);

  @Test
  void theFiguresAreThoseOfAScanWhoeverWroteTheDecisions() throws Exception {
    deploy(factoryModel());
    publish(draft -> draft.enter(quietModel(), Stage.SHADOW, "test"));
    StreamGovernor governor = governor("state", 2);
    Fleet fleet = new Fleet(6);
    fleet.drive(300);
    send(Frames.atRest("faulty", "trip", 10, Double.NaN), Frames.atRest("eager", "trip", 10, 400));
    fleet.awaitDecisions();

    // The governor runs on and the fleet is quiet, so no later frame closes the last window.
    until(() -> report().get("samples_decided").asInt() == 1_810);
    assertThat(Reports.assertEqualToAScan(cluster, trust, Instant.EPOCH, SECOND)).isZero();
    assertThat(reportsLog()).doesNotContain(WARNING);

    List<DecisionFrame> unsummed = read(Topics.DECISIONS, Wire.DECISION::decode).subList(0, 7);
    writeWithoutSummaries(unsummed, false);
    writeWithoutSummaries(unsummed, true);
    fleet.drive(200);
    fleet.awaitDecisions();
    close(governor);

    assertThat(report().get("samples_decided").asInt())
        .isEqualTo(3_010 + unsummed.stream().mapToInt(frame -> frame.getSequence().size()).sum());
    for (Duration window : List.of(SECOND, Duration.ofHours(1))) {
      assertThat(Reports.assertEqualToAScan(cluster, trust, Instant.EPOCH, window)).isEqualTo(7);
    }
    assertThat(reportsLog()).containsOnlyOnce(WARNING).contains("of an earlier release");
  }

  @Test
  void aClusterWithoutTheTopicWorksWithOneWarning() throws Exception {
    deleteTheSummaries();
    governor("state", 1);
    Fleet fleet = new Fleet(4);
    fleet.drive(100);
    fleet.awaitDecisions();

    until(() -> report().get("samples_decided").asInt() == 400);
    assertThat(reportsLog()).containsOnlyOnce(WARNING).contains("has no topic fleetgov.summaries");
  }

  @Test
  void aLiveReaderCountsEachFrameOnceAlsoWhenTheTopicGoes() {
    StreamGovernor governor = governor("state", 1);
    Fleet fleet = new Fleet(4);
    fleet.drive(100);
    fleet.awaitDecisions();
    Instant between = Instant.now();
    fleet.drive(50);
    fleet.awaitDecisions();
    close(governor);
    Summary sums = new Summary(SPEC);
    SummaryListener listener =
        more -> more.vehicles().values().forEach(each -> sums.addAll(each.summary));
    SummaryReader reader = opened(new SummaryReader(cluster, PLANT, Instant.EPOCH, Level.COMMIT));
    reader.readBefore(between, listener);
    assertThat(sums.counts().decided()).isEqualTo(400);

    deleteTheSummaries();
    until(
        () -> {
          reader.poll(listener);
          return reader.lag() == 0;
        });

    assertThat(sums.counts().decided()).isEqualTo(600);
    assertThat(reader.framesScanned()).isEqualTo(4);
  }

  @Test
  void anyNumberOfThreadsCollectsTheSameRows() {
    governor("state", 2);
    Fleet fleet = new Fleet(12);
    fleet.drive(500);
    fleet.awaitDecisions();

    assertThat(collect(4)).hasSizeBetween(350, 500).isEqualTo(collect(1));
  }

  private List<DatasetRow> collect(int threads) {
    DatasetFolder target = new DatasetFolder(folder.resolve("dataset-" + threads));
    Retention few = new Retention(500, Duration.ofDays(1));
    try (DatasetBuilder builder =
        new DatasetBuilder(cluster, SPEC, target, few, Duration.ofMillis(100), threads)) {
      until(() -> builder.latest().filter(cut -> cut.getLabelsRead() == 6_000).isPresent());
    }
    List<DatasetRow> rows = new ArrayList<>();
    target.forEachRow(target.latest().orElseThrow(), rows::add);
    return rows;
  }

  private void deleteTheSummaries() {
    try (Admin admin = cluster.newAdmin()) {
      AdminCalls.await(admin.deleteTopics(List.of(SummaryTopic.NAME)).all());
      until(() -> !AdminCalls.await(admin.listTopics().names()).contains(SummaryTopic.NAME));
    }
  }

  private String reportsLog() throws Exception {
    return launch("report", "--json").awaitEnd().err();
  }

  /** As a governor of the first release does. */
  private void writeWithoutSummaries(List<DecisionFrame> frames, boolean commit) {
    try (StreamProducer producer =
        new StreamProducer(cluster.settings(Map.of(), Map.of("transactional.id", "earlier")))) {
      producer.initTransactions();
      producer.beginTransaction();
      for (DecisionFrame frame : frames) {
        // Its vehicle's estimator would otherwise meet the same times twice.
        DecisionFrame late = DecisionFrame.newBuilder(frame).setLate(true).build();
        AdminCalls.await(
            producer.send(
                new ProducerRecord<>(
                    Topics.DECISIONS,
                    frame.getVehicleId().getBytes(UTF_8),
                    Wire.DECISION.encode(late))));
      }
      if (commit) {
        producer.commitTransaction();
      } else {
        producer.abortTransaction();
      }
    }
  }
}
