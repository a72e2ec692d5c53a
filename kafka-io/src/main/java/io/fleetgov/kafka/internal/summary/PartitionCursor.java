package io.fleetgov.kafka.internal.summary;

import io.fleetgov.core.PlantSpec;
import io.fleetgov.fleet.internal.summary.Level;
import io.fleetgov.fleet.internal.summary.StoredSummary;
import io.fleetgov.kafka.internal.ExpiredRecords;
import io.fleetgov.kafka.internal.PartitionFetcher;
import io.fleetgov.schemas.UnreadableRecordException;
import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.Map;
import java.util.function.BooleanSupplier;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;

/**
 * Moves through one partition of the decisions by the longest summaries that fit, and fills what
 * they leave with shorter ones, and at last with the decisions themselves. A summary is taken only
 * where it begins at the cursor, so nothing is counted twice.
 */
final class PartitionCursor {
  /** What all partitions of one reader share. */
  record Source(
      SummaryTopic topic,
      PartitionFetcher fetcher,
      DecisionScan scan,
      PlantSpec plant,
      ExpiredRecords expired) {}

  /**
   * One turn at reading.
   *
   * @param ends those of the summaries' partitions
   * @param scanTo decisions from this offset on are left for their summary to arrive
   */
  record Turn(
      Map<TopicPartition, Long> ends,
      long scanTo,
      SummaryListener listener,
      BooleanSupplier isOver) {}

  private static final long UNKNOWN = -1;

  final TopicPartition decisions;

  private final Source source;

  /** By level, where its next summary is to be looked for. */
  private final long[] nextSummary = new long[Level.ALL.size()];

  private long offset;

  /** No decision from the cursor on is older, unless a governor's clock was put back. */
  private long reachedMs;

  PartitionCursor(Source source, TopicPartition decisions, long offset, long reachedMs) {
    this.source = source;
    this.decisions = decisions;
    this.offset = offset;
    this.reachedMs = reachedMs;
    Arrays.fill(nextSummary, UNKNOWN);
  }

  long offset() {
    return offset;
  }

  /** Goes on towards an offset, with the summaries of a level and those below. -1 is no level. */
  void advance(int level, long upTo, Turn turn) {
    if (level < 0) {
      scan(Math.min(upTo, turn.scanTo), turn);
    } else {
      takeSummaries(level, upTo, turn);
      advance(level - 1, upTo, turn);
    }
  }

  private void takeSummaries(int level, long upTo, Turn turn) {
    TopicPartition partition =
        source.topic.partitionOf(Level.ALL.get(level), decisions.partition());
    long end = turn.ends.getOrDefault(partition, 0L);
    if (end == 0) {
      nextSummary[level] = UNKNOWN;
    }
    if (offset >= upTo || end == 0 || turn.isOver.getAsBoolean()) {
      return;
    }
    // One past the end is of a topic that has been made anew.
    if (nextSummary[level] == UNKNOWN || nextSummary[level] > end) {
      nextSummary[level] = source.fetcher.offsetAt(partition, reachedMs).orElse(end);
    }
    ByteArrayOutputStream value = new ByteArrayOutputStream();
    SummaryTopic.Key awaited = null;
    for (long position = nextSummary[level]; position < end && offset < upTo; ) {
      PartitionFetcher.Batch batch = source.fetcher.fetch(partition, position);
      for (ConsumerRecord<byte[], byte[]> record : batch.records()) {
        SummaryTopic.Key key = SummaryTopic.Key.of(record.key()).orElse(null);
        if (key != null
            && record.value() != null
            && isAhead(key)
            && (key.piece() == 1 || key.equals(awaited))) {
          if (key.end() > upTo) {
            return;
          }
          if (key.piece() == 1) {
            value.reset();
          }
          value.writeBytes(record.value());
          awaited = key.next();
          if (key.piece() < key.pieces()) {
            continue;
          }
          if (!take(level, key, value.toByteArray(), turn)) {
            return;
          }
        }
        awaited = null;
        nextSummary[level] = record.offset() + 1;
        if (turn.isOver.getAsBoolean()) {
          return;
        }
      }
      position = batch.next();
      nextSummary[level] = awaited == null ? position : nextSummary[level];
    }
  }

  private boolean isAhead(SummaryTopic.Key key) {
    return key.decisionsId().equals(source.topic.decisionsId())
        && key.first() >= offset
        && key.end() > key.first();
  }

  /** Returns false if the turn was over before the cursor had come to the summary. */
  private boolean take(int level, SummaryTopic.Key key, byte[] value, Turn turn) {
    StoredSummary summary;
    try {
      summary = StoredSummary.decode(value, source.topic.decisionsId(), source.plant);
    } catch (UnreadableRecordException leftToTheDecisions) {
      return true;
    }
    if (summary.partition() != decisions.partition()
        || summary.coverage().first() != key.first()
        || summary.coverage().end() != key.end()) {
      return true;
    }
    if (offset < summary.coverage().clearFrom()) {
      advance(level - 1, key.first(), new Turn(turn.ends, key.first(), turn.listener, turn.isOver));
      if (offset < summary.coverage().clearFrom()) {
        return false;
      }
    }
    turn.listener.take(summary.fleet());
    offset = key.end();
    reachedMs = summary.fleet().lastMs();
    Arrays.fill(nextSummary, 0, level, UNKNOWN);
    return true;
  }

  private void scan(long upTo, Turn turn) {
    while (offset < upTo && !turn.isOver.getAsBoolean()) {
      PartitionFetcher.Batch batch = source.fetcher.fetch(decisions, offset);
      if (batch.expired()) {
        source.expired.add(decisions, offset, batch.next());
      }
      for (ConsumerRecord<byte[], byte[]> record : batch.records()) {
        if (record.offset() < upTo) {
          source.scan.take(record, source.topic, turn.listener);
          offset = record.offset() + 1;
        }
      }
      offset = Math.min(upTo, batch.next());
    }
  }
}
