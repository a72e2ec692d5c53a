package io.fleetgov.producers.internal.link;

import io.fleetgov.kafka.internal.Worker;
import java.time.Duration;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Repeats a step on a thread of its own, through any outage, and logs each outage once. */
final class Retrying implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Retrying.class);
  private static final Duration PAUSE = Duration.ofSeconds(1);

  private final Worker worker;
  private boolean failing;

  Retrying(String job, Runnable step) {
    worker = Worker.start("fleetgov: " + job, () -> attempt(job, step));
  }

  private void attempt(String job, Runnable step) {
    try {
      step.run();
      failing = false;
    } catch (RuntimeException e) {
      if (!failing && !Thread.currentThread().isInterrupted()) {
        LOG.warn("cannot {} for now: {}", job, e.getMessage());
      }
      failing = true;
      Worker.pause(PAUSE);
    }
  }

  @Override
  public void close() {
    worker.interrupt();
    worker.close();
  }
}
