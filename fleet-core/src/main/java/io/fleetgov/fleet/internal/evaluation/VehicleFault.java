package io.fleetgov.fleet.internal.evaluation;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;

/**
 * What can be wrong with one vehicle. The names are stored, in lower case, so they never change.
 */
public enum VehicleFault {
  NOT_FINITE("It sends values that are NaN or infinite."),
  OUTSIDE_ENVELOPE("Its state or previous command is outside the plant's envelope."),
  IMPLAUSIBLE("Its measurements are far from what the estimator expects."),
  VIOLATING("Its state is past a limit, and no command is admissible."),
  UNSAFE_COMMAND("It applies commands that go far past a limit, where the governor's would not."),
  COSTLY("Its samples cost too much to govern, so they lose their labels or are set aside."),
  TOO_LARGE("It sends frames that are too large."),
  UNREADABLE("It sends records that are undecodable or mis-shaped."),
  UNKNOWN_PLANT("It names another plant, or other parameters."),
  CLOCK_AHEAD("Its trips start in the future."),
  CLOCK_UNSET("Its trips start before the year 2000."),
  WILD_TIME("Its time_s is beyond any clock's.");

  /** Those on which a supervisor takes over from its governor. */
  public static final Set<VehicleFault> SUPERVISED =
      Set.of(NOT_FINITE, OUTSIDE_ENVELOPE, IMPLAUSIBLE, VIOLATING);

  private final String meaning;

  VehicleFault(String meaning) {
    this.meaning = meaning;
  }

  /** Empty for a later version's fault. */
  public static Optional<VehicleFault> ofWord(String word) {
    return Arrays.stream(values()).filter(fault -> fault.word().equals(word)).findFirst();
  }

  public String word() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** A sentence about the vehicle. */
  public String meaning() {
    return meaning;
  }
}
