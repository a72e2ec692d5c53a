package io.fleetgov.producers.internal.fleet;

import io.fleetgov.avro.TelemetryFrame;
import java.util.function.Consumer;

/** A simulated fleet's way to Kafka, straight or through a gateway. */
public interface FrameSender extends Consumer<TelemetryFrame> {
  /** Those sent so far. After {@link #flush}, Kafka holds them all. */
  long samples();

  /** Returns once Kafka holds every frame. */
  void flush();

  /** Fails the frames that Kafka does not hold yet, and whoever waits for them. Any thread may. */
  void abandon();
}
