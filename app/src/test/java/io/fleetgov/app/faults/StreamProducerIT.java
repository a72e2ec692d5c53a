package io.fleetgov.app.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.fleetgov.infra.internal.EmbeddedBroker;
import io.fleetgov.schemas.Topics;
import io.fleetgov.stream.internal.StreamProducer;
import java.nio.file.Path;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.errors.ProducerFencedException;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.apache.kafka.common.errors.TimeoutException;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Which ends of a transaction count as fencing, and which stay errors. */
class StreamProducerIT {
  private static EmbeddedBroker broker;
  private StreamProducer producer;

  @BeforeAll
  static void startBroker(@TempDir Path folder) {
    broker = new EmbeddedBroker(folder, 0);
    // The first transactional producer waits for Kafka to make its own topic.
    try (StreamProducer patient = producer(60_000)) {
      patient.initTransactions();
    }
  }

  @AfterAll
  static void stopBroker() {
    broker.close();
  }

  @BeforeEach
  void begin() {
    producer = producer(5_000);
    producer.initTransactions();
    producer.beginTransaction();
  }

  @AfterEach
  void close() {
    producer.close();
  }

  /** Other tasks have written in the aborted transaction, and must not commit their offsets. */
  @Test
  void nothingFollowsAnAbort() throws Exception {
    assertThat(send(Topics.DECISIONS, 1)).isNull();

    producer.abortTransaction();

    assertThatThrownBy(producer::beginTransaction).isInstanceOf(ProducerFencedException.class);
    assertThatThrownBy(() -> send(Topics.DECISIONS, 1))
        .hasCauseInstanceOf(ProducerFencedException.class);
  }

  @Test
  void aSendThatTimesOutCountsAsFencing() throws Exception {
    assertThat(send("missing", 1))
        .isInstanceOf(ProducerFencedException.class)
        .hasCauseInstanceOf(TimeoutException.class);

    assertThatThrownBy(producer::commitTransaction).isInstanceOf(ProducerFencedException.class);
  }

  /** Taken for fencing, it would be tried again for ever. */
  @Test
  void aLastingErrorStaysOne() throws Exception {
    assertThat(send(Topics.DECISIONS, 2 << 20)).isInstanceOf(RecordTooLargeException.class);

    assertThatThrownBy(producer::commitTransaction)
        .isNotInstanceOf(ProducerFencedException.class)
        .hasRootCauseInstanceOf(RecordTooLargeException.class);
  }

  /** The failure that Kafka Streams would be told of, or null. */
  private Exception send(String topic, int bytes) throws Exception {
    CompletableFuture<Exception> told = new CompletableFuture<>();
    Future<?> unused =
        producer.send(
            new ProducerRecord<>(topic, new byte[bytes]),
            (metadata, failure) -> told.complete(failure));
    return told.get();
  }

  private static StreamProducer producer(int maxBlockMs) {
    return new StreamProducer(
        broker
            .cluster()
            .settings(
                Map.of("max.block.ms", maxBlockMs),
                Map.of("transactional.id", UUID.randomUUID().toString())));
  }
}
