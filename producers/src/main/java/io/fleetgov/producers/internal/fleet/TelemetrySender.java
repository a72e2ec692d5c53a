package io.fleetgov.producers.internal.fleet;

import io.fleetgov.avro.TelemetryFrame;
import io.fleetgov.schemas.Topics;
import io.fleetgov.schemas.Wire;
import io.fleetgov.schemas.internal.kafka.Cluster;
import io.fleetgov.schemas.internal.kafka.Sender;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;

/** Sends frames to the telemetry topic, and counts their samples. */
public final class TelemetrySender implements Consumer<TelemetryFrame>, AutoCloseable {
  private final Sender sender;
  private final AtomicLong samples = new AtomicLong();

  public TelemetrySender(Cluster cluster) {
    sender = new Sender(cluster);
  }

  @Override
  public void accept(TelemetryFrame frame) {
    sender.send(Topics.TELEMETRY, frame.getVehicleId(), Wire.TELEMETRY.encode(frame));
    samples.addAndGet(frame.getTimeS().size());
  }

  /** Handed to Kafka so far, perhaps not yet acknowledged. */
  public long samples() {
    return samples.get();
  }

  /** Returns once Kafka has acknowledged every frame. */
  public void flush() {
    sender.flush();
  }

  /**
   * Fails the frames that Kafka has not acknowledged, and whoever waits for them. Any thread may.
   */
  public void abandon() {
    sender.abandon();
  }

  @Override
  public void close() {
    sender.close();
  }
}
