package io.fleetgov.stream.internal;

import java.util.concurrent.atomic.AtomicLong;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.streams.processor.StateRestoreListener;

/** Counts the entries that Kafka Streams reads back into the stores. */
final class RestoreCount implements StateRestoreListener {
  private final AtomicLong entries = new AtomicLong();

  long entries() {
    return entries.get();
  }

  @Override
  public void onBatchRestored(TopicPartition partition, String store, long end, long restored) {
    entries.addAndGet(restored);
  }

  @Override
  public void onRestoreStart(TopicPartition partition, String store, long start, long end) {}

  @Override
  public void onRestoreEnd(TopicPartition partition, String store, long total) {}
}
