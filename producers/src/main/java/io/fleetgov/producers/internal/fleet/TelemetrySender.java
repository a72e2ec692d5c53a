package io.fleetgov.producers.internal.fleet;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.fleetgov.avro.TelemetryFrame;
import io.fleetgov.kafka.internal.Cluster;
import io.fleetgov.kafka.internal.Sender;
import io.fleetgov.schemas.Topics;
import io.fleetgov.schemas.Wire;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.kafka.clients.producer.ProducerRecord;

/** Sends frames to the telemetry topic, and counts their samples. */
public final class TelemetrySender implements FrameSender, AutoCloseable {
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
  @Override
  public long samples() {
    return samples.get();
  }

  @Override
  public void flush() {
    sender.flush();
  }

  @Override
  public void abandon() {
    sender.abandon();
  }

  @Override
  public void close() {
    sender.close();
  }
}
