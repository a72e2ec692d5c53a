package io.fleetgov.producers.internal.mqtt;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Set;

/**
 * One vehicle's frames until they are confirmed, and which of them to send when. The agent in
 * {@code ecu/agent/window.c} keeps to the same rules.
 *
 * <p>Only the oldest few are on their way at a time. After a new connection or a silence, the
 * oldest goes alone until something is confirmed. So an outage costs little data, and later frames
 * do not overtake those that the broker has forgotten.
 */
final class SendWindow {
  static final int MAX_FRAMES = 32;
  static final Duration FIRST_TIMEOUT = Duration.ofSeconds(5);
  private static final int MAX_BYTES = 128 << 10;
  private static final Duration LONGEST_TIMEOUT = Duration.ofSeconds(30);

  /** What a confirmation has freed. */
  record Freed(long samples, long bytes) {}

  private static final class Frame {
    final byte[] value;
    final long digest;
    final int samples;
    boolean onItsWay;

    /** Which message of its connection it last was, from 1; 0 if it was never sent. */
    long sentAs;

    Frame(byte[] value, int samples) {
      this.value = value;
      this.samples = samples;
      digest = Confirmation.digestOf(value);
    }
  }

  private final Deque<Frame> frames = new ArrayDeque<>();
  private boolean probing = true;
  private long timeoutNs = FIRST_TIMEOUT.toNanos();
  private long deadlineNs;
  private long messagesSent;
  private long messagesAcknowledged;
  private long resent;

  synchronized void add(byte[] value, int samples) {
    frames.addLast(new Frame(value, samples));
  }

  /** For a new connection, on which nothing is on its way. */
  synchronized void restart() {
    messagesSent = 0;
    messagesAcknowledged = 0;
    goBack();
    timeoutNs = FIRST_TIMEOUT.toNanos();
  }

  /** The broker has answered one more message. Until then it is in the link, and cannot be lost. */
  synchronized void acknowledge() {
    messagesAcknowledged++;
  }

  /** The frames to send now, oldest first. */
  synchronized List<byte[]> due(long nowNs) {
    Frame oldest = frames.peekFirst();
    if (oldest == null) {
      return List.of();
    } else if (oldest.onItsWay && oldest.sentAs > messagesAcknowledged) {
      // On a slow link, copies would queue behind it and make the next frames late in turn.
      deadlineNs = nowNs + timeoutNs;
    } else if (oldest.onItsWay && nowNs - deadlineNs >= 0) {
      goBack();
      timeoutNs = Math.min(2 * timeoutNs, LONGEST_TIMEOUT.toNanos());
    }
    if (!oldest.onItsWay) {
      deadlineNs = nowNs + timeoutNs;
    }
    List<byte[]> due = new ArrayList<>();
    Iterator<Frame> next = frames.iterator();
    for (int count = 0, bytes = 0;
        count < (probing ? 1 : MAX_FRAMES) && bytes < MAX_BYTES && next.hasNext();
        count++) {
      Frame frame = next.next();
      bytes += frame.value.length;
      if (!frame.onItsWay) {
        resent += frame.sentAs > 0 ? 1 : 0;
        frame.onItsWay = true;
        frame.sentAs = ++messagesSent;
        due.add(frame.value);
      }
    }
    return due;
  }

  synchronized Freed confirm(Set<Long> digests, long nowNs) {
    long samples = 0;
    long bytes = 0;
    Iterator<Frame> next = frames.iterator();
    for (int place = 0; place < MAX_FRAMES && next.hasNext(); place++) {
      Frame frame = next.next();
      if (digests.contains(frame.digest)) {
        next.remove();
        samples += frame.samples;
        bytes += frame.value.length;
        probing = false;
        timeoutNs = FIRST_TIMEOUT.toNanos();
        // Progress behind a lost frame must not put its resending off.
        deadlineNs = place == 0 ? nowNs + timeoutNs : deadlineNs;
      }
    }
    return new Freed(samples, bytes);
  }

  /** How often a frame has been sent again. */
  synchronized long resent() {
    return resent;
  }

  private void goBack() {
    frames.stream().limit(MAX_FRAMES).forEach(frame -> frame.onItsWay = false);
    probing = true;
  }
}
