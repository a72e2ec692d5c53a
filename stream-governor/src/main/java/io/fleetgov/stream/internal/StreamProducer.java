package io.fleetgov.stream.internal;

import io.fleetgov.kafka.internal.Causes;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.kafka.clients.consumer.ConsumerGroupMetadata;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.Callback;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.InvalidTxnStateException;
import org.apache.kafka.common.errors.ProducerFencedException;
import org.apache.kafka.common.errors.TransactionAbortableException;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A producer that reports itself fenced once a transaction has not committed. Kafka Streams then
 * makes a new producer and new tasks, which go on from whatever the brokers have committed.
 *
 * <p>Its other ways to recover are unsafe in 4.4. After a commit that timed out, it drops what a
 * task's stores hold but keeps the changelog offsets that the task had written, so the stores count
 * as restored. And in a rebalance it can abort for one task, and let the thread's others go on.
 */
public class StreamProducer extends KafkaProducer<byte[], byte[]> {
  private static final Logger LOG = LoggerFactory.getLogger(StreamProducer.class);

  /** Nothing is lost by this: what has not been committed is decided again. */
  private static final Duration CLOSING = Duration.ofSeconds(5);

  /** Also set by the thread that sends. */
  private final AtomicReference<@Nullable ProducerFencedException> givenUp =
      new AtomicReference<>();

  public StreamProducer(Map<String, Object> settings) {
    super(settings, new ByteArraySerializer(), new ByteArraySerializer());
  }

  @Override
  public void beginTransaction() {
    attempt(super::beginTransaction);
  }

  /** As in Kafka's own, fencing is the cause of what this throws. */
  @Override
  public Future<RecordMetadata> send(
      ProducerRecord<byte[], byte[]> record, @Nullable Callback callback) {
    ProducerFencedException fenced = givenUp.get();
    if (fenced != null) {
      throw new KafkaException(fenced);
    }
    try {
      return super.send(
          record,
          (metadata, failure) -> {
            Exception told = failure != null && isOfAnOutage(failure) ? giveUpOn(failure) : failure;
            if (callback != null) {
              callback.onCompletion(metadata, told);
            }
          });
    } catch (KafkaException failure) {
      throw isOfAnOutage(failure) ? new KafkaException(giveUpOn(failure)) : failure;
    }
  }

  @Override
  public void sendOffsetsToTransaction(
      Map<TopicPartition, OffsetAndMetadata> offsets, ConsumerGroupMetadata group) {
    attempt(() -> super.sendOffsetsToTransaction(offsets, group));
  }

  @Override
  public void commitTransaction() {
    attempt(super::commitTransaction);
  }

  /** Never throws, since Streams would skip its cleaning up. */
  @Override
  public void abortTransaction() {
    if (givenUp.compareAndSet(null, new ProducerFencedException("a transaction was aborted"))) {
      try {
        super.abortTransaction();
      } catch (KafkaException | IllegalStateException failure) {
        LOG.debug("the next producer, or the broker, will abort the transaction", failure);
      }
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

  final void attempt(Runnable step) {
    ProducerFencedException fenced = givenUp.get();
    if (fenced != null) {
      throw fenced;
    }
    try {
      step.run();
    } catch (KafkaException failure) {
      throw isOfAnOutage(failure) ? giveUpOn(failure) : failure;
    }
  }

  /** A time-out here, or a broker's answer about a transaction that has timed out there. */
  private static boolean isOfAnOutage(Exception failure) {
    return Causes.isPassing(failure)
        || Causes.of(failure)
            .anyMatch(
                cause ->
                    cause instanceof InvalidTxnStateException
                        || cause instanceof TransactionAbortableException);
  }

  private ProducerFencedException giveUpOn(Exception cause) {
    ProducerFencedException fenced = new ProducerFencedException("a transaction has failed");
    fenced.initCause(cause);
    if (givenUp.compareAndSet(null, fenced)) {
      LOG.warn("going on from the last commit: {}", Causes.root(cause).getMessage());
    }
    return fenced;
  }
}
