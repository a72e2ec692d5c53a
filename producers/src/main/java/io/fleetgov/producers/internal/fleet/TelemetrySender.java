package io.fleetgov.producers.internal.fleet;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.fleetgov.avro.TelemetryFrame;
import io.fleetgov.kafka.internal.Cluster;
import io.fleetgov.kafka.internal.Sender;
import io.fleetgov.schemas.Topics;
import io.fleetgov.schemas.Wire;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.apache.kafka.clients.producer.ProducerRecord;

/** Sends frames to the telemetry topic, and counts their samples. */
public final class TelemetrySender implements Consumer<TelemetryFrame>, AutoCloseable {
  private final Sender sender;
  private final AtomicLong samples = new AtomicLong();

  public TelemetrySender(Cluster cluster) {
    sender = new Sender(cluster);
  }

  @Override
  public void accept(TelemetryFrame frame) {
    send(frame, System.currentTimeMillis());
  }

  /** Stamps it with what the vehicle takes for the present time. */
  public void send(TelemetryFrame frame, long clockMs) {
    sender.send(
        new ProducerRecord<>(
            Topics.TELEMETRY,
            null,
            clockMs,
            frame.getVehicleId().getBytes(UTF_8),
            Wire.TELEMETRY.encode(frame)));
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
