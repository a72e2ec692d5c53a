package io.fleetgov.kafka.internal.summary;

import io.fleetgov.avro.DecisionFrame;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.fleet.internal.evaluation.DecisionRecords;
import io.fleetgov.fleet.internal.summary.FramePlace;
import io.fleetgov.kafka.internal.Cluster;
import io.fleetgov.kafka.internal.PartitionFetcher;
import io.fleetgov.schemas.Topics;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;

/** Fetches the few decisions that a trace needs, by their places. It belongs to one thread. */
public final class DecisionPicker implements AutoCloseable {
  /** Reading on over this many records costs less than a new fetch. */
  private static final int NEAR = 50;

  private final PlantSpec plant;
  private final PartitionFetcher fetcher;

  public DecisionPicker(Cluster cluster, PlantSpec plant, Duration patience) {
    this.plant = plant;
    fetcher = new PartitionFetcher(cluster, 128 << 10, patience);
  }

  /** Less those that retention has deleted. */
  public Map<FramePlace, DecisionFrame> pick(Collection<FramePlace> places) {
    Map<Integer, NavigableMap<Long, FramePlace>> wanted = new TreeMap<>();
    places.forEach(
        place ->
            wanted
                .computeIfAbsent(place.partition(), fresh -> new TreeMap<>())
                .put(place.offset(), place));
    Map<FramePlace, DecisionFrame> frames = new HashMap<>();
    wanted.forEach(
        (partition, offsets) -> {
          long position = Long.MIN_VALUE;
          for (long offset : offsets.keySet()) {
            position = position < offset - NEAR ? offset : position;
            while (position <= offset) {
              PartitionFetcher.Batch batch =
                  fetcher.fetch(new TopicPartition(Topics.DECISIONS, partition), position);
              for (ConsumerRecord<byte[], byte[]> record : batch.records()) {
                FramePlace place = offsets.get(record.offset());
                if (place != null) {
                  frames.put(place, DecisionRecords.decode(record.value(), plant));
                }
              }
              position = batch.next();
            }
          }
        });
    return frames;
  }

  /** The frames at some places, in the order of those. */
  public static List<DecisionFrame> inOrder(
      List<FramePlace> places, Map<FramePlace, DecisionFrame> picked) {
    return places.stream().filter(picked::containsKey).map(picked::get).toList();
  }

  @Override
  public void close() {
    fetcher.close();
  }
}
