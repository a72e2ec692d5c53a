package io.fleetgov.core.internal.profile;

import io.fleetgov.core.Interval;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;

/** Makes demand profiles from traces. */
public final class Profiles {
  private Profiles() {}

  private record Profile(double durationS, DoubleUnaryOperator demand) implements DemandProfile {
    @Override
    public double demandAt(double timeS) {
      return demand.applyAsDouble(timeS);
    }
  }

  /** The trace is the demand, held between rows. */
  public static DemandProfile ofCurrent(Trace currentA) {
    return new Profile(currentA.durationS(), currentA::heldAt);
  }

  /** The trace is the load, interpolated between rows. */
  public static DemandProfile ofPower(Trace loadW, LoadFollowing rule, Interval window) {
    return new Profile(
        loadW.durationS(), timeS -> rule.demand(loadW.interpolatedAt(timeS), window));
  }

  /** Speed and grade are interpolated, so the acceleration is constant between rows. */
  public static DemandProfile ofSpeed(
      Trace speedMS, Trace grade, LoadFollowing rule, Interval window) {
    return new Profile(
        speedMS.durationS(),
        timeS ->
            rule.demand(
                rule.loadW(
                    speedMS.interpolatedAt(timeS),
                    speedMS.slopeAt(timeS),
                    grade.interpolatedAt(timeS)),
                window));
  }

  /** Each level held for the same time. */
  public static DemandProfile ofLevels(double holdS, double... levels) {
    double[] timesS = new double[levels.length + 1];
    Arrays.setAll(timesS, row -> row * holdS);
    double[] values = Arrays.copyOf(levels, timesS.length);
    values[levels.length] = levels[levels.length - 1];
    return ofCurrent(new Trace(timesS, values));
  }

  /** The start of a profile, or all of a shorter one. */
  public static DemandProfile cut(DemandProfile profile, double durationS) {
    double endS = Math.min(durationS, profile.durationS());
    return new Profile(endS, timeS -> profile.demandAt(Math.min(timeS, endS)));
  }

  /** The same demands, with every time so many times later. */
  public static DemandProfile slowed(DemandProfile profile, double factor) {
    return factor == 1
        ? profile
        : new Profile(factor * profile.durationS(), timeS -> profile.demandAt(timeS / factor));
  }

  /** One profile after the other. */
  public static DemandProfile join(DemandProfile first, DemandProfile second) {
    double switchS = first.durationS();
    return new Profile(
        switchS + second.durationS(),
        timeS -> timeS < switchS ? first.demandAt(timeS) : second.demandAt(timeS - switchS));
  }
}
