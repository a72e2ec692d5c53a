package io.fleetgov.kafka.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Duration;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.jspecify.annotations.Nullable;

/** An idempotent producer that never lets a failed send pass unnoticed. */
public final class Sender implements AutoCloseable {
  /**
   * With Kafka's defaults each frame is a batch of its own, and requests cost more than governing.
   */
  public static final Map<String, Object> BATCHING =
      Map.of(
          ProducerConfig.COMPRESSION_TYPE_CONFIG,
          "lz4",
          ProducerConfig.BATCH_SIZE_CONFIG,
          256 << 10,
          ProducerConfig.LINGER_MS_CONFIG,
          25);

  /** For a sender that waits an outage out, and does not give up after two minutes. */
  public static final Map<String, Object> OUTLASTING =
      Map.of(
          ProducerConfig.DELIVERY_TIMEOUT_MS_CONFIG,
          Integer.MAX_VALUE,
          ProducerConfig.MAX_BLOCK_MS_CONFIG,
          Integer.MAX_VALUE);

  private final KafkaProducer<byte[], byte[]> producer;
  private final AtomicReference<@Nullable Exception> failure = new AtomicReference<>();

  private final String servers;

  public Sender(Cluster cluster) {
    servers = cluster.bootstrapServers();
    producer =
        new KafkaProducer<>(
            cluster.settings(
                BATCHING,
                Map.of(
                    ProducerConfig.ACKS_CONFIG,
                    "all",
                    ProducerConfig.ENABLE_IDEMPOTENCE_CONFIG,
                    true)),
            new ByteArraySerializer(),
            new ByteArraySerializer());
  }

  /** Sends in the background, stamped with the present time. Throws if an earlier send failed. */
  public void send(String topic, String key, byte[] value) {
    sendBytes(topic, key.getBytes(UTF_8), value);
  }

  /** The same, for a record that must go as it came. */
  public void sendBytes(String topic, byte @Nullable [] key, byte @Nullable [] value) {
    send(new ProducerRecord<>(topic, key, value));
  }

  /** The same, for a record that has its own stamp. */
  public void send(ProducerRecord<byte[], byte[]> record) {
    send(record, () -> {});
  }

  /** The same. The sender's own thread runs {@code onceHeld} if and when Kafka has the record. */
  @SuppressWarnings("FutureReturnValueIgnored") // The callback keeps the failure.
  public void send(ProducerRecord<byte[], byte[]> record, Runnable onceHeld) {
    throwIfFailed();
    try {
      producer.send(
          record,
          (metadata, exception) -> {
            if (exception == null) {
              onceHeld.run();
            } else {
              failure.compareAndSet(null, exception);
            }
          });
    } catch (KafkaException | IllegalStateException e) {
      // A send that waits when the sender is abandoned would only say that it was closed.
      throwIfFailed();
      throw e;
    }
  }

  /** Returns once Kafka has acknowledged everything sent. */
  public void flush() {
    producer.flush();
    throwIfFailed();
  }

  public void throwIfFailed() {
    Exception cause = failure.get();
    if (cause != null) {
      throw new KafkaException(
          "Kafka at " + servers + " did not take a record: " + cause.getMessage(), cause);
    }
  }

  /** Whether a send has failed, after which every later one does. */
  public boolean hasFailed() {
    return failure.get() != null;
  }

  /** Closes at once, and fails whatever is still on its way. */
  public void abandon() {
    failure.compareAndSet(
        null, new KafkaException("it had not answered when the sender was stopped"));
    producer.close(Duration.ZERO);
  }

  @Override
  public void close() {
    producer.close(Duration.ofSeconds(10));
  }
}
