package io.fleetgov.kafka.internal.summary;

import io.fleetgov.core.PlantSpec;
import io.fleetgov.fleet.internal.summary.FrameSummariser;
import io.fleetgov.fleet.internal.summary.Rollups;
import io.fleetgov.kafka.internal.AdminCalls;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import java.util.function.Function;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;

/**
 * Adds to each of one producer's transactions the summaries of its decisions. That is done at the
 * commit, since only then are the decisions' offsets known. It belongs to the producer's thread,
 * and is thrown away with the producer after a transaction that did not commit.
 */
public final class SummaryWriter {
  private record Sent(FrameSummariser.Summed frame, Future<RecordMetadata> place) {}

  /** A partition with no frame for this long may have moved to another thread or governor. */
  private static final long IDLE_MS = 60_000;

  private final SummaryTopic topic;
  private final long maxHeapBytes;
  private final PlantSpec plant;
  private final List<Sent> sent = new ArrayList<>();
  private final Map<Integer, Rollups> rollups = new HashMap<>();
  private final List<ProducerRecord<byte[], byte[]>> due = new ArrayList<>();

  /** The {@code writers} of this process share a quarter of the heap for the two longest levels. */
  public SummaryWriter(SummaryTopic topic, PlantSpec plant, int writers) {
    maxHeapBytes = Runtime.getRuntime().maxMemory() / (8L * writers);
    this.topic = topic;
    this.plant = plant;
  }

  /** Sends a decision, and keeps its sums for the commit. */
  public Future<RecordMetadata> send(
      ProducerRecord<byte[], byte[]> decision,
      FrameSummariser.Summed sums,
      Function<ProducerRecord<byte[], byte[]>, Future<RecordMetadata>> sender) {
    decision.headers().add(SummaryTopic.SUMMED_HEADER, new byte[0]);
    Future<RecordMetadata> place = sender.apply(decision);
    sent.add(new Sent(sums, place));
    return place;
  }

  /** The records to send just before the commit. It waits until Kafka has taken the decisions. */
  public List<ProducerRecord<byte[], byte[]>> finishTransaction() {
    long newestMs = 0;
    for (Sent each : sent) {
      RecordMetadata place = AdminCalls.await(each.place);
      newestMs = Math.max(newestMs, place.timestamp());
      // A partition that was added since has none in the summaries, and readers sum it themselves.
      if (place.partition() < topic.partitions()) {
        rollups
            .computeIfAbsent(place.partition(), this::newRollups)
            .add(each.frame, place.offset(), place.timestamp());
      }
    }
    sent.clear();
    rollups.values().forEach(Rollups::commit);
    long idleSinceMs = newestMs - IDLE_MS;
    rollups.values().removeIf(each -> each.closeIfIdleSince(idleSinceMs));
    List<ProducerRecord<byte[], byte[]>> records = List.copyOf(due);
    due.clear();
    return records;
  }

  private Rollups newRollups(int partition) {
    return new Rollups(
        partition,
        plant,
        () -> maxHeapBytes / Math.max(1, rollups.size()),
        summary -> due.addAll(topic.recordsOf(summary, plant)));
  }
}
