package io.fleetgov.producers.internal.link;

import io.fleetgov.avro.TelemetryFrame;
import io.fleetgov.kafka.internal.Cluster;
import io.fleetgov.kafka.internal.Sender;
import io.fleetgov.kafka.internal.Worker;
import io.fleetgov.schemas.Topics;
import io.fleetgov.schemas.Wire;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.jspecify.annotations.Nullable;

/**
 * Empties a {@link FrameQueue} into Kafka. A frame may go twice; the stream governor counts it
 * once.
 */
public final class Uplink implements AutoCloseable {
  private static final int FRAMES_A_BATCH = 100;
  private static final Duration IDLE = Duration.ofMillis(20);
  private static final Duration LAST_CHANCE = Duration.ofSeconds(5);

  private final Cluster cluster;
  private final FrameQueue outbox;
  private final Retrying thread;
  private @Nullable Sender sender;

  public Uplink(Cluster cluster, FrameQueue outbox) {
    this.cluster = cluster.withDefaults(Map.of(ProducerConfig.MAX_BLOCK_MS_CONFIG, 5_000));
    this.outbox = outbox;
    thread = new Retrying("send telemetry", this::sendBatch);
  }

  private void sendBatch() {
    List<TelemetryFrame> frames = outbox.take(FRAMES_A_BATCH);
    if (frames.isEmpty()) {
      Worker.pause(IDLE);
      return;
    }
    try {
      if (sender == null) {
        sender = new Sender(cluster);
      }
      for (TelemetryFrame frame : frames) {
        sender.send(Topics.TELEMETRY, frame.getVehicleId(), Wire.TELEMETRY.encode(frame));
      }
      sender.flush();
      outbox.acknowledge(frames);
    } catch (RuntimeException e) {
      outbox.putBack(frames);
      abandonSender();
      throw e;
    }
  }

  /** A sender that has failed once stays failed. */
  private void abandonSender() {
    Sender failed = sender;
    sender = null;
    if (failed != null) {
      failed.abandon();
    }
  }

  /** Gives what is buffered a few seconds, and closes the queue. */
  @Override
  public void close() {
    long deadlineNs = System.nanoTime() + LAST_CHANCE.toNanos();
    try {
      while (outbox.buffered() > 0 && System.nanoTime() < deadlineNs) {
        Worker.pause(IDLE);
      }
    } finally {
      thread.close();
      abandonSender();
      outbox.close();
    }
  }
}
