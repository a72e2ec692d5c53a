package io.fleetgov.app.faults;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.fleetgov.app.Reports;
import io.fleetgov.app.internal.report.Figures;
import io.fleetgov.avro.DatasetRow;
import io.fleetgov.avro.DatasetSnapshot;
import io.fleetgov.avro.DeadLetter;
import io.fleetgov.avro.DecisionFrame;
import io.fleetgov.avro.LabelFrame;
import io.fleetgov.avro.TelemetryFrame;
import io.fleetgov.avro.VehicleState;
import io.fleetgov.core.AirPathPlant;
import io.fleetgov.core.Plant;
import io.fleetgov.core.internal.Sha256;
import io.fleetgov.core.internal.robust.StateEstimation;
import io.fleetgov.dataset.internal.Dataset;
import io.fleetgov.dataset.internal.DatasetFolder;
import io.fleetgov.dataset.internal.Retention;
import io.fleetgov.fleet.internal.evaluation.Sampling;
import io.fleetgov.fleet.internal.release.Trust;
import io.fleetgov.infra.internal.EmbeddedBroker;
import io.fleetgov.kafka.internal.AdminCalls;
import io.fleetgov.kafka.internal.Cluster;
import io.fleetgov.kafka.internal.DeadLetterBox;
import io.fleetgov.kafka.internal.Sender;
import io.fleetgov.kafka.internal.TopicReader;
import io.fleetgov.schemas.Topics;
import io.fleetgov.schemas.Wire;
import io.fleetgov.stream.internal.Backlog;
import io.fleetgov.stream.internal.GovernorSettings;
import io.fleetgov.stream.internal.StreamGovernor;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/** Reads everything that a run has left, and holds it against what was sent. */
final class Audit {
  private static final Plant PLANT = new AirPathPlant();

  private final Cluster cluster;
  private final Figures figures = new Figures();

  Audit(Cluster cluster) {
    this.cluster = cluster;
  }

  Figures figures() {
    return figures;
  }

  /**
   * Each record is one dead letter, or else each of its samples has one decision. {@link
   * MqttVehicles} audits its own, which the topic may have more than once.
   */
  void requireEachSampleOnce(long samplesAcknowledged, long badRecords) {
    Set<String> letters = new HashSet<>();
    read(
        cluster,
        Topics.DEAD_LETTERS,
        record -> {
          DeadLetter letter = Wire.DEAD_LETTER.decode(record.value());
          if (MqttVehicles.has(DeadLetterBox.vehicleOf(letter).orElse(""))) {
            return;
          }
          assertThat(letters.add(letter.getSourcePartition() + ":" + letter.getSourceOffset()))
              .as("a first letter: %s", letter)
              .isTrue();
        });
    Map<String, BitSet> sent = new HashMap<>();
    AtomicLong stored = new AtomicLong();
    read(
        cluster,
        Topics.TELEMETRY,
        record -> {
          if (MqttVehicles.has(new String(record.key(), UTF_8))) {
            return;
          }
          boolean setAside = letters.contains(record.partition() + ":" + record.offset());
          if (!setAside || Wire.TELEMETRY.recognises(record.value())) {
            TelemetryFrame frame = Wire.TELEMETRY.decode(record.value());
            int first = (int) frame.getFirstSequence();
            stored.addAndGet(frame.getTimeS().size());
            assertThat(setAside).isEqualTo(frame.getDemandA().get(0).isNaN());
            if (!setAside) {
              trip(sent, frame.getVehicleId(), frame.getTripId())
                  .set(first, first + frame.getTimeS().size());
            }
          }
        });
    Map<String, BitSet> decided = new HashMap<>();
    AtomicLong decisions = new AtomicLong();
    AtomicLong resent = new AtomicLong();
    read(
        cluster,
        Topics.DECISIONS,
        record -> {
          DecisionFrame frame = Wire.DECISION.decode(record.value());
          if (MqttVehicles.has(frame.getVehicleId())) {
            return;
          }
          BitSet trip = trip(decided, frame.getVehicleId(), frame.getTripId());
          frame.getSequence().forEach(sequence -> trip.set(sequence.intValue()));
          decisions.addAndGet(frame.getSequence().size());
          resent.addAndGet(frame.getDuplicates());
        });

    assertThat(stored).as("acknowledged samples in the topic").hasValue(samplesAcknowledged);
    assertThat(letters).hasSize((int) badRecords);
    assertThat(decided).isEqualTo(sent);
    assertThat(decisions)
        .as("decisions, with any doubles")
        .hasValue(sent.values().stream().mapToLong(BitSet::cardinality).sum());
    figures
        .with("samples_acknowledged", samplesAcknowledged)
        .with("decisions", decisions.get())
        .with("samples_resent", resent.get())
        .with("dead_letters", letters.size());
  }

  /** A vehicle that drove on after its state was lost shows here, even if it resent nothing. */
  void requireStateOfEveryDecision() {
    Map<String, Long> decided = new HashMap<>();
    read(
        cluster,
        Topics.DECISIONS,
        record -> {
          DecisionFrame frame = Wire.DECISION.decode(record.value());
          decided.merge(frame.getVehicleId(), (long) frame.getSequence().size(), Long::sum);
        });
    Map<String, Long> remembered = new HashMap<>();
    read(
        cluster,
        "fleetgov-governor-vehicles-changelog",
        record -> {
          VehicleState state = Wire.VEHICLE_STATE.decode(record.value());
          remembered.put(
              new String(record.key(), UTF_8),
              state.getSamplesDecided() + state.getSamplesOutsideEnvelope());
        });

    assertThat(remembered)
        .as("each vehicle's samples, by its state")
        .isNotEmpty()
        .isEqualTo(decided);
    figures.with("vehicles_with_whole_state", remembered.size());
  }

  /** Every figure of the report is that of a scan, and no decision lacks its summary. */
  void requireSummariesOfEveryDecision(Trust trust) {
    assertThat(Reports.assertEqualToAScan(cluster, trust, Instant.EPOCH, Duration.ofMinutes(1)))
        .as("decision frames with no summary")
        .isZero();
  }

  /** Sends the same telemetry through a broker and a governor that nothing happens to. */
  void requireLabelsOfAnUndisturbedRun(Path folder) {
    try (EmbeddedBroker calm = new EmbeddedBroker(folder.resolve("broker"), 0);
        Sender sender = new Sender(calm.cluster());
        StreamGovernor governor =
            new StreamGovernor(
                calm.cluster(),
                new GovernorSettings(StateEstimation.direct(PLANT), new Sampling(1, 0)),
                Trust.ANYONE,
                folder.resolve("state"),
                2)) {
      read(
          cluster,
          Topics.TELEMETRY,
          record -> sender.sendBytes(Topics.TELEMETRY, record.key(), record.value()));
      sender.flush();
      await()
          .atMost(Duration.ofMinutes(20))
          .pollInterval(Duration.ofSeconds(1))
          .until(
              () -> {
                governor.checkHealth();
                return isQuiet(calm.cluster());
              });
      Map<String, String> labels = labelDigests(cluster);
      assertThat(labels).isNotEmpty().isEqualTo(labelDigests(calm.cluster()));
      figures.with("trips_with_equal_labels", labels.size());
    }
  }

  /**
   * The dataset has the very rows that one pass over the labels gives, and has counted each once.
   */
  void requireDatasetOfOnePass(DatasetFolder folder, Retention retention, Path scratch) {
    DatasetFolder fresh = new DatasetFolder(scratch);
    Dataset onePass = new Dataset(PLANT.spec(), fresh, retention);
    read(
        cluster,
        Topics.LABELS,
        record -> onePass.add(Wire.LABEL.decode(record.value()), record.timestamp()));
    DatasetSnapshot expected = onePass.cut("", List.of()).orElseThrow();
    DatasetSnapshot actual = folder.latest().orElseThrow();
    List<DatasetRow> rows = rows(folder, actual);

    assertThat(actual.getLabelsRead()).isEqualTo(expected.getLabelsRead());
    assertThat(actual.getRowsSeen()).isEqualTo(expected.getRowsSeen());
    assertThat(
            rows.stream()
                .map(row -> List.of(row.getVehicleId(), row.getTripId(), row.getSequence()))
                .distinct()
                .count())
        .isEqualTo(rows.size())
        .isPositive();
    assertThat(rows.equals(rows(fresh, expected))).as("the same rows").isTrue();
    figures.with("dataset_rows_seen", actual.getRowsSeen()).with("dataset_rows", rows.size());
  }

  /** Records of a topic, from these offsets on, whose transaction was aborted or timed out. */
  static long abortedRecords(Cluster cluster, String topic, List<Long> from) {
    AtomicLong aborted = new AtomicLong();
    List<Long> ends;
    try (TopicReader committed = new TopicReader(cluster, topic)) {
      committed.resume(from);
      committed.readToEnd(record -> aborted.decrementAndGet());
      ends = committed.ends();
    }
    try (var all =
        new KafkaConsumer<>(
            cluster.settings(Map.of(), Map.of()),
            new ByteArrayDeserializer(),
            new ByteArrayDeserializer())) {
      List<TopicPartition> partitions =
          IntStream.range(0, ends.size())
              .mapToObj(number -> new TopicPartition(topic, number))
              .toList();
      all.assign(partitions);
      partitions.forEach(each -> all.seek(each, from.get(each.partition())));
      while (partitions.stream()
          .anyMatch(each -> all.position(each) < ends.get(each.partition()))) {
        aborted.addAndGet(all.poll(Duration.ofMillis(100)).count());
      }
    }
    return aborted.get();
  }

  /** Whether all telemetry is decided, and readers can see it. */
  static boolean isQuiet(Cluster cluster) {
    return Backlog.frames(cluster) == 0 && openTransactions(cluster) == 0;
  }

  /** Partitions of the outputs whose readers still wait for a commit or an abort. */
  private static long openTransactions(Cluster cluster) {
    try (Admin admin = cluster.newAdmin()) {
      List<TopicPartition> partitions =
          Stream.of(Topics.DECISIONS, Topics.LABELS, Topics.DEAD_LETTERS)
              .flatMap(topic -> AdminCalls.partitions(admin, topic).stream())
              .toList();
      return AdminCalls.await(admin.describeProducers(partitions).all()).values().stream()
          .filter(
              state ->
                  state.activeProducers().stream()
                      .anyMatch(producer -> producer.currentTransactionStartOffset().isPresent()))
          .count();
    }
  }

  /**
   * For each trip, a hash of its samples' numbers and the bits of their labels, in order. Which
   * samples a faulty vehicle can afford depends on the clock, so those vehicles are left out.
   */
  private static Map<String, String> labelDigests(Cluster cluster) {
    Map<String, String> digests = new HashMap<>();
    read(
        cluster,
        Topics.LABELS,
        record -> {
          LabelFrame frame = Wire.LABEL.decode(record.value());
          if (MqttVehicles.isFaulty(frame.getVehicleId())) {
            return;
          }
          ByteBuffer bits = ByteBuffer.allocate(16 * frame.getSequence().size());
          frame.getSequence().forEach(bits::putLong);
          frame.getLabelA().forEach(bits::putDouble);
          digests.merge(
              frame.getVehicleId() + " " + frame.getTripId(),
              Sha256.of(bits.array()),
              (before, next) -> Sha256.of((before + next).getBytes(UTF_8)));
        });
    return digests;
  }

  private static List<DatasetRow> rows(DatasetFolder folder, DatasetSnapshot snapshot) {
    List<DatasetRow> rows = new ArrayList<>();
    folder.forEachRow(snapshot, rows::add);
    return rows;
  }

  private static BitSet trip(Map<String, BitSet> trips, String vehicle, String trip) {
    return trips.computeIfAbsent(vehicle + " " + trip, fresh -> new BitSet());
  }

  private static void read(
      Cluster cluster, String topic, Consumer<ConsumerRecord<byte[], byte[]>> handler) {
    try (TopicReader reader = new TopicReader(cluster, topic)) {
      reader.readToEnd(handler);
    }
  }
}
