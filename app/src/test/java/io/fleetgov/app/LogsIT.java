package io.fleetgov.app;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.fleetgov.dataset.internal.DatasetBuilder;
import io.fleetgov.dataset.internal.DatasetFolder;
import io.fleetgov.kafka.internal.TopicDefaults;
import io.fleetgov.schemas.Topics;
import io.fleetgov.schemas.Wire;
import io.fleetgov.stream.internal.Backlog;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Map;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.utils.Utils;
import org.junit.jupiter.api.Test;

/** Users' logs on a real broker. */
class LogsIT extends OnBroker {
  private static final Path LOG_OF_2019 = Run.LOGS.resolve("steps-logger.tsv");

  @Override
  Map<String, String> brokerSettings() {
    return Map.of("log.retention.check.interval.ms", "200", "log.initial.task.delay.ms", "0");
  }

  @Test
  void anOldLogOutlastsAShortRetention() throws Exception {
    removeSafeguards();
    configure(Topics.TELEMETRY, "retention.ms", "600000");

    assertThat(run("replay", LOG_OF_2019).json().get("samples_sent").asInt()).isEqualTo(300);
    awaitDeletionOfARecordStamped2019();
    governor("state", 1);
    until(() -> Backlog.frames(cluster) == 0);

    assertThat(counts(report(), "samples_decided", "samples_labelled", "samples_rejected"))
        .containsExactly(300, 300, 0);
    assertThat(
            read(Topics.LABELS, Wire.LABEL::decode).stream()
                .flatMap(labels -> labels.getLabelA().stream())
                .mapToDouble(label -> label)
                .toArray())
        .containsExactly(
            Run.column(Run.csv(Run.LOGS.resolve("steps.csv")), "command_a"), within(0.01));
  }

  @Test
  void collectAndImportCarryOnFromOneAnother() throws IOException {
    Path clean = Run.LOGS.resolve("steps.csv");
    Path other =
        Files.writeString(
            folder.resolve("other.csv"), Files.readString(clean).replace("bench-1", "bench-2"));
    int rows = importLog(clean).json().get("rows_new").asInt();
    governor("state", 1);
    DatasetBuilder first = builder();
    run("replay", LOG_OF_2019).json();
    until(() -> first.latest().orElseThrow().getLabelsRead() == 600);

    assertRefused(importLog(other), "in use");
    close(first);
    importLog(other).json();
    DatasetBuilder second = builder();
    run("replay", Run.LOGS.resolve("steps-damaged.csv")).json();
    until(() -> second.latest().orElseThrow().getLabelsRead() >= 900 + 276);

    assertThat(second.latest().orElseThrow().getLabelsRead()).isEqualTo(900 + 276);
    assertThat(DatasetFolder.rows(second.latest().orElseThrow())).isBetween(3L * rows, 4L * rows);
  }

  private Run importLog(Path log) {
    return Run.of("dataset", "import", log, "--data-dir", folder, "--json");
  }

  /** Shows that retention has been at work since the replay, and what it does to an old stamp. */
  private void awaitDeletionOfARecordStamped2019() throws Exception {
    int taken =
        Utils.toPositive(Utils.murmur2("vehicle".getBytes(UTF_8))) % TopicDefaults.PARTITIONS;
    long oldMs = Instant.parse("2019-03-04T08:15:00Z").toEpochMilli();
    try (var producer =
        new KafkaProducer<>(
            cluster.settings(Map.of(), Map.of()),
            new ByteArraySerializer(),
            new ByteArraySerializer())) {
      producer
          .send(
              new ProducerRecord<>(
                  Topics.TELEMETRY,
                  (taken + 1) % TopicDefaults.PARTITIONS,
                  oldMs,
                  null,
                  new byte[1]))
          .get();
    }
    until(
        () ->
            read(Topics.TELEMETRY, value -> value.length).stream().allMatch(length -> length > 1));
  }
}
