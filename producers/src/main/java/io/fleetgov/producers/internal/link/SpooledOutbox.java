package io.fleetgov.producers.internal.link;

import io.fleetgov.avro.TelemetryFrame;
import io.fleetgov.kafka.internal.Worker;
import io.fleetgov.schemas.internal.files.FolderLock;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * An {@link Outbox} whose frames a thread moves on to a {@link Spool}, from where they are sent.
 * While the disk fails, they are sent from memory, as if there were no spool.
 */
public final class SpooledOutbox implements FrameQueue {
  private static final Duration IDLE = Duration.ofMillis(20);
  private static final Duration LAST_CHANCE = Duration.ofSeconds(5);

  private final Outbox memory;
  private final Spool spool;
  private final FolderLock lock;
  private final Retrying thread;
  private volatile boolean diskWorks = true;

  /** The numbers of the frames last taken; none if they came from memory. */
  private Set<Long> taken = Set.of();

  /** Locks the folder, and reads it in the background. */
  public SpooledOutbox(Outbox memory, Path folder, long maxBytes) {
    this.memory = memory;
    lock = new FolderLock(folder, "on-board client");
    spool = new Spool(folder, maxBytes);
    thread = new Retrying("write to the spool", this::store);
  }

  private void store() {
    List<TelemetryFrame> frames = memory.take(1);
    try {
      spool.load();
      for (TelemetryFrame frame : frames) {
        spool.add(frame);
        memory.handOver(frame);
        diskWorks = true;
      }
    } catch (IOException | RuntimeException e) {
      memory.putBack(frames);
      diskWorks = false;
      throw new IllegalStateException(e.toString(), e);
    }
    if (frames.isEmpty()) {
      Worker.pause(IDLE);
    }
  }

  @Override
  public List<TelemetryFrame> take(int maxFrames) {
    Map<Long, TelemetryFrame> oldest = spool.oldest(maxFrames);
    taken = oldest.keySet();
    return oldest.isEmpty() && !diskWorks ? memory.take(maxFrames) : List.copyOf(oldest.values());
  }

  @Override
  public void acknowledge(List<TelemetryFrame> frames) {
    if (taken.isEmpty()) {
      memory.acknowledge(frames);
    } else {
      spool.acknowledge(taken);
    }
  }

  @Override
  public void putBack(List<TelemetryFrame> frames) {
    if (taken.isEmpty()) {
      memory.putBack(frames);
    }
  }

  @Override
  public long buffered() {
    // In the order in which a frame moves, so that none is missed on its way.
    return memory.buffered() + spool.buffered.get();
  }

  @Override
  public long sent() {
    return memory.sent() + spool.sent.get();
  }

  @Override
  public long dropped() {
    return memory.dropped() + spool.dropped.get();
  }

  @Override
  public void close() {
    long deadlineNs = System.nanoTime() + LAST_CHANCE.toNanos();
    try (lock;
        memory;
        thread) {
      while (memory.buffered() > 0 && diskWorks && System.nanoTime() - deadlineNs < 0) {
        Worker.pause(IDLE);
      }
    }
  }
}
