package io.fleetgov.logs.internal.signals;

import io.fleetgov.core.internal.Text;
import java.util.Map;

/**
 * The values of some signals at one time, in SI units. One that is missing or not valid is NaN.
 *
 * @param line the line or the record that it comes from
 * @param lacks for a value that is missing, a phrase that says why
 */
@SuppressWarnings("ArrayRecordComponent") // Samples are never compared, and come by the million.
public record Sample(long line, double timeS, double[] values, Map<Integer, String> lacks) {
  public static final String INVALID = "has no valid reading";

  /** As it was logged. */
  public Sample(long line, double timeS, double[] values) {
    this(line, timeS, values, Map.of());
  }

  /** Why one of its values is NaN. */
  public String problem(int index, Signal signal) {
    return Text.quote(signal.name())
        + " "
        + lacks.getOrDefault(index, INVALID)
        + " at "
        + Text.plain(Math.rint(1e6 * timeS) / 1e6)
        + " s";
  }
}
