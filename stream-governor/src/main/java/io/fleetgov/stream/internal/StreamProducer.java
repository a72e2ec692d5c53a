package io.fleetgov.stream.internal;

import java.time.Duration;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerGroupMetadata;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.ProducerFencedException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A producer that reports itself fenced once it cannot end a transaction. Kafka Streams then makes
 * a new producer and new tasks, which go on from whatever the brokers have committed.
 *
 * <p>On a plain time-out, Streams 4.4 wipes the stores but keeps both. The abort then throws, so
 * the tasks also keep the changelog offsets that they had written, and record them for the empty
 * stores, which thus count as restored. OutageIT shows it.
 */
final class StreamProducer extends KafkaProducer<byte[], byte[]> {
  private static final Logger LOG = LoggerFactory.getLogger(StreamProducer.class);

  /** Nothing is lost by this: what has not been committed is decided again. */
  private static final Duration CLOSING = Duration.ofSeconds(5);

  private @Nullable ProducerFencedException givenUp;

  StreamProducer(Map<String, Object> settings) {
    super(settings, new ByteArraySerializer(), new ByteArraySerializer());
  }

  @Override
  public void beginTransaction() {
    inTime(super::beginTransaction);
  }

  @Override
  public void sendOffsetsToTransaction(
      Map<TopicPartition, OffsetAndMetadata> offsets, ConsumerGroupMetadata group) {
    inTime(() -> super.sendOffsetsToTransaction(offsets, group));
  }

  @Override
  public void commitTransaction() {
    inTime(super::commitTransaction);
  }

  /** Whatever else an abort threw would leave a task with its written offsets. */
  @Override
  public void abortTransaction() {
    try {
      inTime(super::abortTransaction);
    } catch (KafkaException | IllegalStateException failure) {
      throw giveUp(failure);
    }
  }

  /**
   * With a request unanswered, Kafka's own waits for ever. Its thread then stays in the group, and
   * holds up every other governor's rebalance.
   */
  @Override
  public void close() {
    close(CLOSING);
  }

  private void inTime(Runnable step) {
    if (givenUp != null) {
      throw givenUp;
    }
    try {
      step.run();
    } catch (TimeoutException timeout) {
      LOG.warn("Kafka has not ended a transaction in time; going on from its last commit");
      throw giveUp(timeout);
    }
  }

  private ProducerFencedException giveUp(RuntimeException cause) {
    if (givenUp == null) {
      givenUp = new ProducerFencedException("the transaction could not be ended");
      givenUp.initCause(cause);
    }
    return givenUp;
  }
}
