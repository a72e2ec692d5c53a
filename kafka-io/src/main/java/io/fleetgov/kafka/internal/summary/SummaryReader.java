package io.fleetgov.kafka.internal.summary;

import io.fleetgov.core.Plant;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.fleet.internal.summary.Level;
import io.fleetgov.kafka.internal.Cluster;
import io.fleetgov.kafka.internal.PartitionFetcher;
import io.fleetgov.kafka.internal.Worker;
import io.fleetgov.schemas.Topics;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.errors.TimeoutException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Reads the sums of the committed decisions, each decision once, whether or not a summary was
 * stored for it. It belongs to one thread.
 */
public final class SummaryReader implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(SummaryReader.class);

  private static final Duration PATIENCE = Duration.ofSeconds(60);

  /** The longest that {@link #poll} works, or waits for one answer. */
  private static final Duration TURN = Duration.ofSeconds(2);

  private static final Duration IDLE = Duration.ofMillis(100);

  /** A transaction shows in one partition a moment before it does in another. */
  private static final Duration SUMMARY_DELAY = Duration.ofMillis(200);

  private final Cluster cluster;
  private final PlantSpec plant;
  private final Level longest;
  private final PartitionFetcher fetcher;
  private final DecisionScan scan;
  private final List<PartitionCursor> cursors = new ArrayList<>();
  private SummaryTopic topic;
  private Map<TopicPartition, Long> ends = Map.of();
  private Map<TopicPartition, Long> endsBefore = Map.of();
  private long endsBeforeNs;
  private int firstInTurn;
  private boolean lacksSummaries;

  /**
   * Starts at the first decisions that are stamped at or after a time.
   *
   * @param longest the level of the longest summaries that the caller can use
   */
  public SummaryReader(Cluster cluster, Plant plant, Instant since, Level longest) {
    this(cluster, plant, since, longest, SummaryTopic.describe(cluster, AclOperation.READ));
  }

  /** The same, where the caller says how the topic stands. */
  public SummaryReader(
      Cluster cluster, Plant plant, Instant since, Level longest, SummaryTopic topic) {
    this.cluster = cluster;
    this.plant = plant.spec();
    this.longest = longest;
    this.topic = topic;
    scan = new DecisionScan(plant);
    fetcher = new PartitionFetcher(cluster, 1 << 20, PATIENCE);
    try {
      startAt(since);
    } catch (RuntimeException e) {
      fetcher.close();
      throw e;
    }
  }

  /** Hands over at least all that was committed before this call. */
  public void readToEnd(SummaryListener listener) {
    fetcher.setPatience(PATIENCE);
    askForEnds(decisions());
    read(longest, ends, ends, listener, () -> false);
  }

  /** Hands over what was decided before a time, in summaries of any length. */
  public void readBefore(Instant time, SummaryListener listener) {
    fetcher.setPatience(PATIENCE);
    askForEnds(decisions());
    Map<TopicPartition, Long> upTo = new HashMap<>();
    ends.forEach(
        (partition, end) ->
            upTo.put(
                partition,
                Math.min(end, fetcher.offsetAt(partition, time.toEpochMilli()).orElse(end))));
    read(Level.QUARTER_HOUR, upTo, Map.of(), listener, () -> false);
  }

  /** Hands over what is new, and waits briefly after it has caught up. An outage is passed over. */
  public void poll(SummaryListener listener) {
    long startNs = System.nanoTime();
    readAvailable(listener);
    Duration left = IDLE.minusNanos(System.nanoTime() - startNs);
    if (!left.isNegative()) {
      Worker.pause(left);
    }
  }

  /** The same without the waiting. */
  public void readAvailable(SummaryListener listener) {
    long startNs = System.nanoTime();
    fetcher.setPatience(TURN);
    try {
      Map<TopicPartition, Long> readable = askForEnds(fetcher.withLeaders(decisions()));
      Map<TopicPartition, Long> scanTo = Map.of();
      if (startNs - endsBeforeNs > SUMMARY_DELAY.toNanos() || endsBefore.isEmpty()) {
        scanTo = endsBefore;
        endsBefore = ends;
        endsBeforeNs = startNs;
      }
      read(longest, readable, scanTo, listener, () -> System.nanoTime() - startNs > TURN.toNanos());
    } catch (TimeoutException outage) {
      // Each cursor stands after the last thing that was handed over.
    }
  }

  /** For each partition of the decisions, the offset up to which all is handed over. */
  public List<Long> positions() {
    return cursors.stream().map(PartitionCursor::offset).toList();
  }

  /** The same of their ends, as last asked for. */
  public List<Long> ends() {
    return cursors.stream().map(cursor -> ends.getOrDefault(cursor.decisions, 0L)).toList();
  }

  /** Records of decisions that were yet to be covered after the last turn. */
  public long lag() {
    return cursors.stream()
        .mapToLong(cursor -> Math.max(0, ends.getOrDefault(cursor.decisions, 0L) - cursor.offset()))
        .sum();
  }

  /** The decision frames that it had to sum itself. */
  public long framesScanned() {
    return scan.frames();
  }

  private void startAt(Instant since) {
    List<TopicPartition> partitions =
        IntStream.range(0, topic.partitions())
            .mapToObj(number -> new TopicPartition(Topics.DECISIONS, number))
            .toList();
    PartitionCursor.Source source =
        new PartitionCursor.Source(topic, fetcher, scan, plant, cluster.expired());
    Map<TopicPartition, Long> now = fetcher.ends(partitions);
    Map<TopicPartition, Long> starts = fetcher.starts(partitions);
    long sinceMs = since.toEpochMilli();
    List<PartitionCursor> fresh =
        partitions.stream()
            .map(
                partition ->
                    new PartitionCursor(
                        source,
                        partition,
                        sinceMs <= 0
                            ? starts.getOrDefault(partition, 0L)
                            : fetcher
                                .offsetAt(partition, sinceMs)
                                .orElse(now.getOrDefault(partition, 0L)),
                        // Summaries outlast their decisions by up to a segment.
                        starts.getOrDefault(partition, 0L) > 0
                            ? Math.max(sinceMs, fetcher.oldestMs(partition))
                            : sinceMs))
            .toList();
    cursors.clear();
    cursors.addAll(fresh);
    ends = now;
    endsBefore = Map.of();
  }

  private List<TopicPartition> decisions() {
    return cursors.stream().map(cursor -> cursor.decisions).toList();
  }

  /** Returns the ends of these partitions. Those of the others stay as they were. */
  private Map<TopicPartition, Long> askForEnds(List<TopicPartition> partitions) {
    Map<TopicPartition, Long> asked = fetcher.ends(partitions);
    Map<TopicPartition, Long> all = new HashMap<>(ends);
    all.putAll(asked);
    ends = all;
    if (cursors.stream()
        .anyMatch(
            cursor -> cursor.offset() > asked.getOrDefault(cursor.decisions, Long.MAX_VALUE))) {
      SummaryTopic now = SummaryTopic.describe(cluster, AclOperation.READ);
      if (!now.decisionsId().equals(topic.decisionsId())) {
        SummaryTopic before = topic;
        topic = now;
        try {
          startAt(Instant.EPOCH);
        } catch (TimeoutException outage) {
          topic = before;
          throw outage;
        }
      }
    }
    return asked;
  }

  private void read(
      Level upToLevel,
      Map<TopicPartition, Long> upTo,
      Map<TopicPartition, Long> scanTo,
      SummaryListener listener,
      BooleanSupplier isOver) {
    if (lag() == 0) {
      return;
    }
    int level = topic.whyUnusable().isPresent() ? -1 : upToLevel.number();
    Map<TopicPartition, Long> summaryEnds = endsOfSummaries(level);
    // A turn may not reach every partition, so each is first in its turn.
    firstInTurn = (firstInTurn + 1) % cursors.size();
    for (int i = 0; i < cursors.size(); i++) {
      PartitionCursor cursor = cursors.get((firstInTurn + i) % cursors.size());
      long end = upTo.getOrDefault(cursor.decisions, 0L);
      cursor.advance(
          level,
          end,
          new PartitionCursor.Turn(
              summaryEnds,
              level < 0 ? end : scanTo.getOrDefault(cursor.decisions, 0L),
              listener,
              isOver));
    }
  }

  /** The decisions stand in for a partition that has no leader, or has been deleted. */
  private Map<TopicPartition, Long> endsOfSummaries(int level) {
    List<TopicPartition> wanted =
        Level.ALL.stream()
            .limit(level + 1L)
            .flatMap(
                each -> decisions().stream().map(own -> topic.partitionOf(each, own.partition())))
            .toList();
    List<TopicPartition> readable = fetcher.withLeaders(wanted);
    if (readable.size() < wanted.size() && !lacksSummaries) {
      LOG.warn(
          "some of {} cannot be read, so the decisions are summed meanwhile", SummaryTopic.NAME);
    }
    lacksSummaries = readable.size() < wanted.size();
    return fetcher.ends(readable);
  }

  @Override
  public void close() {
    fetcher.close();
  }
}
