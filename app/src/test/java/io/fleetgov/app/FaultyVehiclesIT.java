package io.fleetgov.app;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import io.fleetgov.avro.Stage;
import io.fleetgov.avro.TelemetryFrame;
import io.fleetgov.kafka.internal.AdminCalls;
import io.fleetgov.kafka.internal.TopicReader;
import io.fleetgov.schemas.Topics;
import io.fleetgov.schemas.Wire;
import io.fleetgov.schemas.internal.files.Folders;
import io.fleetgov.stream.internal.Backlog;
import io.fleetgov.stream.internal.StreamGovernor;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.Test;

/** One faulty sender on a real broker, and what the others then get. */
class FaultyVehiclesIT extends OnBroker {
  private static final int PARTITION = 0;

  @Override
  Map<String, String> brokerSettings() {
    return Map.of("log.retention.check.interval.ms", "200", "log.initial.task.delay.ms", "0");
  }

  @Test
  void aCostlyVehicleIsShedAndNamedAndTheOneBehindItIsServed() throws Exception {
    deploy(factoryModel());
    IntStream.range(0, 3)
        .forEach(i -> publish(draft -> draft.enter(factoryModel(), Stage.SHADOW, "test")));
    StreamGovernor governor = governor("state", 1);
    until(governor::isRunning);
    try (var producer = producer()) {
      for (int frame = 0; frame < 30; frame++) {
        producer.send(record(Frames.costly("costly", "trip-" + frame), null)).get();
      }
      producer.send(record(Frames.atRest("sound", "trip", 50, 200), null)).get();
    }

    until(() -> Backlog.frames(cluster) == 0 && report().get("samples_labelled").asInt() >= 50);

    JsonNode report = report();
    assertThat(report.get("samples_decided").asInt() + report.get("samples_rejected").asInt())
        .isEqualTo(30_050);
    assertThat(report.get("vehicles"))
        .map(row -> row.get("vehicle_id").asText())
        .containsOnly("sound");
    assertThat(faults(report)).containsExactly("costly costly 30000");
  }

  @Test
  void aFrameThatOnlyCompressionMakesSmallIsRefusedByTheTopicOrElseUnread() throws Exception {
    // 80 MB. The governor's heap has room for it once, as 1 GB has for 5 million samples.
    ProducerRecord<byte[], byte[]> huge = record(constant(1_400_000), null);
    ServiceProcess governor =
        opened(
            new ServiceProcess(
                folder,
                Map.of(
                    "FLEETGOV_BOOTSTRAP_SERVER",
                    cluster.bootstrapServers(),
                    "FLEETGOV_JAVA_OPTS",
                    "-Xmx200m -Djava.io.tmpdir=."),
                "govern",
                "--allow-unsigned",
                "--metrics-port",
                0));
    try (var producer = producer()) {
      assertThatThrownBy(() -> producer.send(huge).get())
          .hasCauseInstanceOf(org.apache.kafka.common.InvalidRecordException.class);
      removeSafeguards();
      producer.send(huge).get();
      ProducerRecord<byte[], byte[]> withHeader =
          record(Frames.atRest("sound", "trip", 50, 200), null);
      withHeader.headers().add("padding", new byte[6 << 20]);
      producer.send(withHeader).get();
    }

    until(
        () -> {
          governor.requireAlive();
          return counts(report(), "samples_decided", "dead_letters").equals(List.of(50, 1));
        });

    assertThat(faults(report())).containsExactly("huge too_large 0");
    governor.close();
    assertThat(Folders.namesIn(folder)).noneMatch(name -> name.contains("rocksdb"));
  }

  @Test
  void aVehicleWithASmallHeapGetsPastAHugeRecordToTheRollback() throws Exception {
    deploy(factoryModel());
    removeSafeguards();
    try (var producer = producer()) {
      for (int megabytes : new int[] {80, 5}) {
        producer
            .send(
                new ProducerRecord<>(
                    Topics.MODELS, "model/7".getBytes(UTF_8), new byte[megabytes << 20]))
            .get();
      }
    }
    signed("models", "rollback").json();
    // With a package to start from, it would never meet those records.
    try (Admin admin = cluster.newAdmin()) {
      AdminCalls.await(admin.deleteTopics(List.of(Topics.PACKAGES)).all());
      until(() -> !AdminCalls.await(admin.listTopics().names()).contains(Topics.PACKAGES));
    }

    Process vehicle =
        VehicleProgram.start(Path.of("target/lib"), "48m", cluster.bootstrapServers(), folder);
    opened((AutoCloseable) () -> vehicle.destroyForcibly().waitFor());

    until(() -> Files.readString(folder.resolve("vehicle.log")).contains("release 2: model 0"));
    assertThat(folder.resolve("vehicle.log"))
        .content()
        .contains("too large for the heap", "larger than 4 MiB");
  }

  @Test
  void aFrameFromAClockTwoHoursAheadIsDelivered() throws Exception {
    try (var producer = producer()) {
      producer
          .send(
              record(
                  Frames.atRest("ahead", "trip", 5, 200),
                  Instant.now().plusSeconds(7_200).toEpochMilli()))
          .get();
    }

    assertThat(read(Topics.TELEMETRY, Wire.TELEMETRY::decode)).hasSize(1);
  }

  @Test
  void aFrameFromAClockAt1970OutlastsAStoppedGovernor() throws Exception {
    configure(Topics.LABELS, "retention.ms", "600000");
    configure(Topics.TELEMETRY, "retention.ms", "600000");
    try (var producer = producer()) {
      producer.send(record(Frames.atRest("unset", "trip", 5, 200), 1_000L)).get();
      // Its deletion shows that retention has been at work since.
      for (int round = 0; round < 2; round++) {
        producer
            .send(new ProducerRecord<>(Topics.LABELS, PARTITION, 1_000L, null, new byte[1]))
            .get();
        until(() -> read(Topics.LABELS, value -> value).isEmpty());
      }
    }

    assertThat(read(Topics.TELEMETRY, Wire.TELEMETRY::decode)).hasSize(1);
  }

  @Test
  void whatExpiresUnreadIsLoggedAndCountedAndATopicThatLacksASettingIsNamed() throws Exception {
    removeSafeguards();
    expireAfterSending("before-any-governor", 2);
    ServiceProcess first = launch("govern", "--allow-unsigned", "--metrics-port", 0).awaitReady();
    try (var producer = producer()) {
      producer.send(record(Frames.atRest("car", "read", 5, 200), null)).get();
    }
    until(() -> report().get("samples_decided").asInt() == 5 && Backlog.frames(cluster) == 0);
    assertThat(first.metric("fleetgov_expired_records_total")).isEqualTo(2);
    assertThat(first.stop().err())
        .contains(
            "fleetgov.telemetry lacks message.timestamp.type=LogAppendTime", "topics --apply");

    expireAfterSending("while-stopped", 3);
    assertThat(run("topics").json().at("/topics/0/lacks").asText())
        .contains("LogAppendTime", "decompressed");
    assertThat(run("topics", "--apply").json().get("applied")).hasSize(3);
    ServiceProcess second = launch("govern", "--allow-unsigned", "--metrics-port", 0).awaitReady();
    TopicReader later = opened(new TopicReader(cluster, Topics.TELEMETRY));
    later.resume(List.of(3L));
    later.readToEnd(record -> {});

    until(() -> second.metric("fleetgov_expired_records_total") == 3);
    assertThat(second.log())
        .contains("up to 3 records of fleetgov.telemetry-0 expired")
        .doesNotContain("lacks");
    assertThat(cluster.expired().count()).isEqualTo(3);
    assertThat(run("topics", "--apply").json().get("applied")).isEmpty();
  }

  private void expireAfterSending(String trip, int frames) throws Exception {
    try (var producer = producer();
        Admin admin = cluster.newAdmin()) {
      for (int frame = 0; frame < frames; frame++) {
        producer.send(record(Frames.atRest("car", trip + frame, 5, 200), null)).get();
      }
      AdminCalls.await(
          admin
              .deleteRecords(
                  Map.of(
                      new TopicPartition(Topics.TELEMETRY, PARTITION),
                      RecordsToDelete.beforeOffset(-1)))
              .all());
    }
  }

  private static List<String> faults(JsonNode report) {
    return report
        .required("faulty_vehicles")
        .valueStream()
        .map(
            row ->
                row.get("vehicle_id").asText()
                    + " "
                    + row.get("fault").asText()
                    + " "
                    + row.get("samples"))
        .toList();
  }

  private static TelemetryFrame constant(int samples) {
    List<Double> column = Collections.nCopies(samples, 150.0);
    return TelemetryFrame.newBuilder(Frames.atRest("huge", "trip", 1, 150))
        .setTimeS(column)
        .setState(Collections.nCopies(4, column))
        .setPreviousA(column)
        .setDemandA(column)
        .build();
  }

  /** All go to one partition, so that each waits for those before it. */
  private static ProducerRecord<byte[], byte[]> record(TelemetryFrame frame, Long clockMs) {
    return new ProducerRecord<>(
        Topics.TELEMETRY,
        PARTITION,
        clockMs,
        frame.getVehicleId().getBytes(UTF_8),
        Wire.TELEMETRY.encode(frame));
  }

  private KafkaProducer<byte[], byte[]> producer() {
    return new KafkaProducer<>(
        cluster.settings(
            Map.of(
                "compression.type",
                "zstd",
                "max.request.size",
                100 << 20,
                "buffer.memory",
                100 << 20),
            Map.of()),
        new ByteArraySerializer(),
        new ByteArraySerializer());
  }
}
