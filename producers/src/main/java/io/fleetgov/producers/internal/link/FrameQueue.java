package io.fleetgov.producers.internal.link;

import io.fleetgov.avro.TelemetryFrame;
import java.util.List;

/** Frames that wait for Kafka. One thread takes them, and any may ask for the counts of samples. */
public interface FrameQueue extends AutoCloseable {
  /** Some of the oldest. They must be acknowledged or put back before more are taken. */
  List<TelemetryFrame> take(int maxFrames);

  void acknowledge(List<TelemetryFrame> taken);

  void putBack(List<TelemetryFrame> taken);

  /** Waiting or on their way. */
  long buffered();

  long sent();

  long dropped();

  /** Counts what cannot outlast the process as dropped. */
  @Override
  void close();
}
