package io.fleetgov.producers.internal.link;

import io.fleetgov.avro.TelemetryFrame;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.atomic.AtomicLong;

/** Frames that wait in memory. Past its bound it drops the oldest. No method takes a lock. */
public final class Outbox implements FrameQueue {
  private final long maxSamples;
  private final Deque<TelemetryFrame> waiting = new ConcurrentLinkedDeque<>();

  /** Waiting or on their way. */
  private final AtomicLong buffered = new AtomicLong();

  private final AtomicLong sent = new AtomicLong();
  private final AtomicLong dropped = new AtomicLong();

  public Outbox(long maxSamples) {
    this.maxSamples = maxSamples;
  }

  public void add(TelemetryFrame frame) {
    buffered.addAndGet(samplesIn(frame));
    waiting.addLast(frame);
    dropDownTo(maxSamples);
  }

  @Override
  public long buffered() {
    return buffered.get();
  }

  @Override
  public long sent() {
    return sent.get();
  }

  @Override
  public long dropped() {
    return dropped.get();
  }

  /** The oldest frames, up to half the bound so that new ones still find room. */
  @Override
  public List<TelemetryFrame> take(int maxFrames) {
    List<TelemetryFrame> taken = new ArrayList<>();
    for (long samples = 0; taken.size() < maxFrames && 2 * samples < maxSamples; ) {
      TelemetryFrame frame = waiting.pollFirst();
      if (frame == null) {
        break;
      }
      taken.add(frame);
      samples += samplesIn(frame);
    }
    return taken;
  }

  @Override
  public void acknowledge(List<TelemetryFrame> taken) {
    long samples = taken.stream().mapToLong(Outbox::samplesIn).sum();
    sent.addAndGet(samples);
    buffered.addAndGet(-samples);
  }

  /** For a frame that was taken, and is now another queue's to count. */
  void handOver(TelemetryFrame taken) {
    buffered.addAndGet(-samplesIn(taken));
  }

  @Override
  public void putBack(List<TelemetryFrame> taken) {
    for (int i = taken.size() - 1; i >= 0; i--) {
      waiting.addFirst(taken.get(i));
    }
  }

  @Override
  public void close() {
    dropDownTo(0);
  }

  private void dropDownTo(long samples) {
    while (buffered.get() > samples) {
      TelemetryFrame oldest = waiting.pollFirst();
      if (oldest == null) {
        return;
      }
      dropped.addAndGet(samplesIn(oldest));
      buffered.addAndGet(-samplesIn(oldest));
    }
  }

  private static long samplesIn(TelemetryFrame frame) {
    return frame.getTimeS().size();
  }
}
