package io.fleetgov.app.internal.cli;

import io.fleetgov.core.internal.Text;
import io.fleetgov.logs.internal.files.ProfileFile;
import io.fleetgov.schemas.internal.BadInputException;
import java.time.Duration;

/** Range checks on flags. */
final class Limits {
  private Limits() {}

  /** NaN is never within. */
  static double within(String flag, double value, double min, double max) {
    if (!(value >= min && value <= max)) {
      throw new BadInputException(
          flag
              + " must be from "
              + Text.plain(min)
              + " to "
              + Text.plain(max)
              + ", not "
              + Text.plain(value));
    }
    return value;
  }

  static int within(String flag, int value, int min, int max) {
    return (int) within(flag, (double) value, min, max);
  }

  static double durationS(double seconds) {
    return within("--duration", seconds, 0.01, ProfileFile.MAX_DURATION_S);
  }

  static Duration interval(String flag, double seconds) {
    return seconds(flag, seconds, 0.1, 1e8);
  }

  static Duration seconds(String flag, double seconds, double min, double max) {
    return Duration.ofMillis(Math.round(1000 * within(flag, seconds, min, max)));
  }
}
