package io.fleetgov.producers.internal.gateway;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;

/**
 * The messages that the broker has yet to get an acknowledgement of. MQTT wants those in order, so
 * a message stays in memory until all before it are done.
 */
final class Unacknowledged {
  static final int MAX_BYTES = 64 << 20;

  /** Keeps the count below MQTT's own limit of 65,535. */
  private static final int LEAST_BYTES = 2 << 10;

  private static final class Message {
    final Runnable acknowledge;
    final int bytes;
    boolean done;

    Message(Runnable acknowledge, int bytes) {
      this.acknowledge = acknowledge;
      this.bytes = Math.max(LEAST_BYTES, bytes);
    }
  }

  private final Deque<Message> messages = new ArrayDeque<>();
  private long bytes;
  private boolean closed;

  /**
   * Waits while too much is held, which stops the reading of the socket. Returns what to run once
   * the message is done with, or nothing if the gateway is closing.
   */
  synchronized Optional<Runnable> add(Runnable acknowledge, int size) throws InterruptedException {
    while (isFull() && !closed) {
      wait();
    }
    if (closed) {
      return Optional.empty();
    }
    Message message = new Message(acknowledge, size);
    messages.addLast(message);
    bytes += message.bytes;
    return Optional.of(() -> finish(message));
  }

  private synchronized void finish(Message message) {
    message.done = true;
    while (!messages.isEmpty() && messages.getFirst().done) {
      Message first = messages.removeFirst();
      bytes -= first.bytes;
      first.acknowledge.run();
    }
    notifyAll();
  }

  synchronized boolean isFull() {
    return bytes >= MAX_BYTES;
  }

  synchronized int count() {
    return messages.size();
  }

  /** Takes no more. Those that it has can still be finished. */
  synchronized void close() {
    closed = true;
    notifyAll();
  }
}
