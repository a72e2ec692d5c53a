package io.fleetgov.core.internal.traits;

import io.fleetgov.core.Interval;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Something that a vehicle can measure: one of the plant's states, or a signal that follows from
 * them.
 *
 * @param name its column's name, unit included
 * @param role by which a log's reader knows its usual headings and units
 * @param range outside it, a reading is not believed
 * @param noise the standard deviation that the plant states for a reading
 * @param state the index of the state that it measures, or -1 for a signal
 * @param signal null for a state
 */
public record Sensor(
    String name, String role, Interval range, double noise, int state, @Nullable Signal signal) {

  /**
   * How a signal follows from the state.
   *
   * @param modelError the standard deviation of what that equation gets wrong
   * @param needsCommand whether it changes with the command at once
   * @param gauges a new one for each thread
   */
  public record Signal(double modelError, boolean needsCommand, Supplier<Gauge> gauges) {}

  /** Computes what a sensor would read with no noise. */
  public interface Gauge {
    /** Also writes the reading's derivative by each state, unless {@code gradient} is null. */
    double read(double[] state, double command, double @Nullable [] gradient);
  }

  public boolean isState() {
    return signal == null;
  }

  public Sensor withNoise(double deviation) {
    return new Sensor(name, role, range, deviation, state, signal);
  }

  /** For one thread. That of a state gives no gradient. */
  public Gauge newGauge() {
    return signal == null ? (x, command, gradient) -> x[state] : signal.gauges.get();
  }
}
