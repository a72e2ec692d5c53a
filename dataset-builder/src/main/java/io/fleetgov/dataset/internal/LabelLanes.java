package io.fleetgov.dataset.internal;

import io.fleetgov.kafka.internal.Cluster;
import io.fleetgov.kafka.internal.Service;
import io.fleetgov.kafka.internal.TopicReader;
import io.fleetgov.kafka.internal.Worker;
import io.fleetgov.schemas.Topics;
import io.fleetgov.schemas.UnreadableRecordException;
import io.fleetgov.schemas.Wire;
import io.fleetgov.schemas.internal.BadInputException;
import io.fleetgov.schemas.internal.UserOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads the labels into a {@link Dataset} on several threads, each with its own partitions. */
final class LabelLanes implements Service {
  private static final Logger LOG = LoggerFactory.getLogger(LabelLanes.class);

  private final Dataset dataset;
  private final Path folder;
  private final AtomicLongArray nextOffsets;
  private final List<TopicReader> readers = new ArrayList<>();
  private final List<Worker> workers;
  private volatile boolean torn;

  /** Shared by the lanes. Whoever has it alone sees rows and offsets that belong together. */
  private final ReadWriteLock adding = new ReentrantReadWriteLock(true);

  /** Goes on from the offsets in {@code read}, which are by partition. */
  LabelLanes(
      Cluster cluster,
      int partitions,
      int maxLanes,
      Dataset dataset,
      Path folder,
      List<Long> read) {
    this.dataset = dataset;
    this.folder = folder;
    nextOffsets =
        new AtomicLongArray(
            Arrays.copyOf(read.stream().mapToLong(Long::longValue).toArray(), partitions));
    int lanes = Math.min(maxLanes, partitions);
    try {
      IntStream.range(0, lanes)
          .forEach(
              lane ->
                  readers.add(
                      TopicReader.ofPartitions(
                          cluster,
                          Topics.LABELS,
                          partition -> partition < partitions && partition % lanes == lane)));
    } catch (RuntimeException e) {
      readers.forEach(TopicReader::close);
      throw e;
    }
    readers.forEach(reader -> reader.resume(read));
    workers =
        readers.stream()
            .map(reader -> Worker.startPatient("dataset-builder", () -> poll(reader)))
            .toList();
  }

  /** Holds the lanes still, and hands over the offsets up to which the dataset has the labels. */
  void whilePaused(Consumer<List<Long>> action) {
    adding.writeLock().lock();
    try {
      action.accept(offsets());
    } finally {
      adding.writeLock().unlock();
    }
  }

  List<Long> offsets() {
    return IntStream.range(0, nextOffsets.length()).mapToObj(nextOffsets::get).toList();
  }

  boolean hasFailed() {
    return torn || workers.stream().anyMatch(Worker::hasFailed);
  }

  private void poll(TopicReader reader) {
    reader.poll(this::take);
    // These lie past the markers of transactions too.
    reader.forEachKnownPosition(
        (partition, position) -> nextOffsets.accumulateAndGet(partition, position, Math::max));
  }

  private void take(ConsumerRecord<byte[], byte[]> record) {
    if (record.offset() < nextOffsets.get(record.partition())) {
      // The consumer starts over when its offset is gone, which would double every row.
      throw new BadInputException(
          Topics.LABELS
              + " has lost records that "
              + folder
              + " has read; choose another "
              + UserOption.DATA_DIR);
    }
    adding.readLock().lock();
    try {
      nextOffsets.set(record.partition(), record.offset() + 1);
      dataset.add(Wire.LABEL.decode(record.value()), record.timestamp());
    } catch (UnreadableRecordException e) {
      LOG.warn(
          "skipped offset {} of {}-{}: {}",
          record.offset(),
          record.topic(),
          record.partition(),
          e.getMessage());
    } catch (RuntimeException | Error e) {
      // Before the lock goes, or a waiting cut would commit the offset of half a frame.
      torn = true;
      throw e;
    } finally {
      adding.readLock().unlock();
    }
  }

  @Override
  public void checkHealth() {
    workers.forEach(Worker::checkHealth);
  }

  @Override
  public void close() {
    workers.forEach(Worker::close);
    readers.forEach(TopicReader::close);
  }
}
