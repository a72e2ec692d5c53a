package io.fleetgov.app.internal.verdict;

import io.fleetgov.core.Constraint;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.Text;
import io.fleetgov.trainer.internal.compare.Misfit;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Names, counts and amounts as a sentence has them. */
public final class Wording {
  private static final String PASCAL = "_pa";

  private Wording() {}

  public static String name(Constraint constraint) {
    return constraint.name().replaceFirst(PASCAL + "$", "").replace('_', ' ');
  }

  public static String amount(Constraint constraint, double value) {
    return constraint.name().endsWith(PASCAL) ? number(value / 1000, 2) + " kPa" : number(value, 2);
  }

  public static String number(double value, int digits) {
    return Double.isFinite(value)
        ? BigDecimal.valueOf(value)
            .round(new MathContext(digits))
            .stripTrailingZeros()
            .toPlainString()
        : "any amount";
  }

  /** In the command's unit, to two digits. */
  public static String command(PlantSpec plant, double value) {
    // Only a faulty sender's values are so large.
    return (Math.abs(value) >= 1e9 ? Text.format("%.1e", value) : number(value, 2))
        + " "
        + plant.commandUnit();
  }

  /** Such as "surge by up to 40 kPa", for each constraint that was broken. */
  static String depths(PlantSpec plant, IntPredicate isBroken, IntToDoubleFunction peak) {
    IntFunction<Constraint> at = plant.constraints()::get;
    return list(
        IntStream.range(0, plant.constraintCount())
            .filter(isBroken)
            .mapToObj(
                i -> name(at.apply(i)) + " by up to " + amount(at.apply(i), peak.applyAsDouble(i)))
            .toList());
  }

  static String model(long version) {
    return version == 0 ? "no network" : Text.model(version);
  }

  public static String capital(String text) {
    return text.substring(0, 1).toUpperCase(Locale.ROOT) + text.substring(1);
  }

  static String duration(Duration time) {
    return time.toMinutes() < 2
        ? time.toSeconds() + " s"
        : time.toHours() < 2 ? time.toMinutes() + " minutes" : count(time.toHours(), "hour");
  }

  public static String count(long count, String noun) {
    return count(count) + " " + noun + (count == 1 ? "" : "s");
  }

  public static String count(long count) {
    return Text.format("%,d", count);
  }

  static String list(List<String> items) {
    int last = items.size() - 1;
    return last < 1
        ? String.join("", items)
        : String.join(", ", items.subList(0, last)) + " and " + items.get(last);
  }

  /** Such as "1.1 kPa in surge and 0.005 in starvation", of the limits that the log came near. */
  public static String errors(Misfit misfit, PlantSpec plant) {
    IntFunction<Constraint> at = plant.constraints()::get;
    return list(
        IntStream.range(0, plant.constraintCount())
            .filter(i -> !Double.isNaN(misfit.ofConstraint(i)))
            .mapToObj(i -> amount(at.apply(i), misfit.ofConstraint(i)) + " in " + name(at.apply(i)))
            .toList());
  }
}
