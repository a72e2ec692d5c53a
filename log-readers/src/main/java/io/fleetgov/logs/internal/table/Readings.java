package io.fleetgov.logs.internal.table;

import io.fleetgov.core.Interval;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** Converts one column's numbers in turn, and tells readings from what only looks like one. */
final class Readings {
  /** Instruments write 9.9e37, or the largest float, where they have no value. */
  static final double NO_READING = 9e37;

  /** A wheel at rest may read a little below 0. */
  private static final double SPEED_NOISE_M_S = 0.1;

  /** A real signal comes to such a number gradually, and a marker by a leap of this share of it. */
  private static final double LEAP_SHARE = 0.25;

  /** Markers are often written with fewer digits than they have. */
  private static final double ROUNDING_SHARE = 2e-6;

  /** A row of nines, and a bus signal with all of its bits set, at the usual resolutions. */
  private static final double[] MARKERS =
      DoubleStream.concat(
              DoubleStream.of(
                  999, 999.25, 999.9, 999.99, 9999, 9999.9, 9999.99, 99_999, 99_999.9, 999_999,
                  9_999_999, 1676.75),
              DoubleStream.of(0x1p15 - 1, 0x1p15, 0x1p16 - 1, 0x1p31 - 1, 0x1p32 - 1)
                  .flatMap(
                      bits ->
                          DoubleStream.of(1, 0.5, 0.125, 0.1, 0.05, 0.01, 0x1p-7)
                              .map(step -> bits * step)))
          .toArray();

  /** In km/h: SAE J1939's "error" and "not available", and OBD's one byte. */
  private static final Interval SPEED_MARKERS = new Interval(254, 256);

  private final Role role;
  private final @Nullable Interval expected;
  private final double ambientPa;
  private double lastSi = Double.NaN;
  private String fault = "";

  Readings(Role role, ReadOptions options) {
    this.role = role;
    expected = options.expected(role).orElse(null);
    ambientPa = options.ambientPa();
  }

  /** NaN if it is no reading, and {@link #fault} then says why. */
  double toSi(double written, Unit unit) {
    double value = unit.toSi(written, ambientPa);
    if (!(Math.abs(value) < NO_READING)) {
      return refuse("cannot be read as a number");
    } else if ((expected == null || !expected.contains(value))
        && !(Math.abs(value - lastSi) <= LEAP_SHARE * Math.abs(value))
        && isMarker(written)) {
      return refuse("stands for \"not available\"");
    } else if (role == Role.SPEED && value < -SPEED_NOISE_M_S) {
      return refuse("is a negative speed");
    }
    lastSi = value;
    return role == Role.SPEED ? Math.max(0, value) : value;
  }

  /** A phrase that follows "which". */
  String fault() {
    return fault;
  }

  private double refuse(String why) {
    fault = why;
    return Double.NaN;
  }

  private boolean isMarker(double written) {
    // A power is often a round number of watts, and may leap.
    if (role == Role.POWER && (written == 999 || written == 9999)) {
      return false;
    }
    for (double marker : MARKERS) {
      if (Math.abs(Math.abs(written) - marker) <= ROUNDING_SHARE * marker) {
        return true;
      }
    }
    return role == Role.SPEED && SPEED_MARKERS.contains(written);
  }
}
