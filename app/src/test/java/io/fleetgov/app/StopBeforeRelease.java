package io.fleetgov.app;

import io.fleetgov.kafka.internal.Worker;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.clients.consumer.ConsumerInterceptor;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.ProducerInterceptor;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.TopicPartition;

/**
 * Holds a trainer once the broker has its model and before its release is sent, so that a test can
 * kill it there. Consumers are given the same setting, so it must also be one of theirs.
 */
public final class StopBeforeRelease
    implements ProducerInterceptor<String, byte[]>, ConsumerInterceptor<byte[], byte[]> {
  static final String SIGNAL = "the model is written, the release is not";

  private final CompletableFuture<Void> modelWritten = new CompletableFuture<>();

  @Override
  public ProducerRecord<String, byte[]> onSend(ProducerRecord<String, byte[]> record) {
    if (record.key().startsWith("release/")) {
      modelWritten.join();
      System.out.println(SIGNAL);
      Worker.pause(Duration.ofMinutes(10));
    }
    return record;
  }

  @Override
  public void onAcknowledgement(RecordMetadata metadata, Exception failure) {
    if (failure == null) {
      modelWritten.complete(null);
    }
  }

  @Override
  public ConsumerRecords<byte[], byte[]> onConsume(ConsumerRecords<byte[], byte[]> records) {
    return records;
  }

  @Override
  public void onCommit(Map<TopicPartition, OffsetAndMetadata> offsets) {}

  @Override
  public void configure(Map<String, ?> settings) {}

  @Override
  public void close() {}
}
