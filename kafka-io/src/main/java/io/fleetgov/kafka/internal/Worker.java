package io.fleetgov.kafka.internal;

import java.time.Duration;
import java.util.concurrent.CancellationException;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A thread that repeats a step until it is closed or the step throws. */
public final class Worker implements Service {
  private static final Logger LOG = LoggerFactory.getLogger(Worker.class);

  private final Thread thread;
  private volatile boolean closing;
  private volatile @Nullable Throwable failure;

  private Worker(String name, Runnable step) {
    thread =
        new Thread(
            () -> {
              while (!closing) {
                step.run();
              }
            },
            name);
    thread.setDaemon(true);
    thread.setUncaughtExceptionHandler((dead, cause) -> failure = cause);
  }

  public static Worker start(String name, Runnable step) {
    Worker worker = new Worker(name, step);
    worker.thread.start();
    return worker;
  }

  /** For a step that may simply be tried again when Kafka has not answered in time. */
  public static Worker startPatient(String name, Runnable step) {
    return start(
        name,
        () -> {
          try {
            step.run();
          } catch (KafkaException e) {
            if (!Causes.isPassing(e)) {
              throw e;
            }
            LOG.warn("the {} will try again: {}", name, e.getMessage());
            pause(Duration.ofSeconds(1));
          }
        });
  }

  /** Sleeps, and takes an interrupt as a request to give up. */
  public static void pause(Duration time) {
    try {
      Thread.sleep(time.toMillis());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("interrupted");
    }
  }

  /** Ends the step in progress by an interrupt, for steps that may wait long on a dead broker. */
  public void interrupt() {
    closing = true;
    thread.interrupt();
  }

  public boolean hasFailed() {
    return failure != null;
  }

  @Override
  public void checkHealth() {
    Throwable cause = failure;
    if (cause instanceof RuntimeException unchecked) {
      throw unchecked;
    } else if (cause != null) {
      throw new IllegalStateException(thread.getName() + " stopped: " + cause, cause);
    }
  }

  /** Waits for the step in progress. An interrupt would leave Kafka's clients half closed. */
  @Override
  public void close() {
    close(() -> {});
  }

  /** The same, but a step that is not over within two seconds is helped out by {@code unblock}. */
  public void close(Runnable unblock) {
    closing = true;
    try {
      thread.join(2_000);
      if (thread.isAlive()) {
        unblock.run();
      }
      thread.join();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
