package io.fleetgov.kafka.internal;

import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.common.TopicPartition;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Logs and counts the records that Kafka deleted before a reader got to them. Thread-safe. */
public final class ExpiredRecords {
  private static final Logger LOG = LoggerFactory.getLogger(ExpiredRecords.class);

  private final Map<TopicPartition, Long> countedUpTo = new HashMap<>();
  private long count;

  /** For a reader that wanted one offset, and must go on from the first that is left. */
  public synchronized void add(TopicPartition partition, long wanted, long firstLeft) {
    // A governor that has not committed since meets the same hole at each rebalance.
    long expired = firstLeft - Math.max(wanted, countedUpTo.getOrDefault(partition, 0L));
    if (expired > 0) {
      count += expired;
      countedUpTo.put(partition, firstLeft);
      LOG.warn(
          "up to {} records of {} expired before they were read; the topic's retention must outlast a stop of its readers",
          expired,
          partition);
    }
  }

  /** It is of offsets, so it includes the markers of transactions. */
  public synchronized long count() {
    return count;
  }
}
