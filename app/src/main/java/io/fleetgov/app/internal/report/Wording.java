package io.fleetgov.app.internal.report;

import io.fleetgov.core.Constraint;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.Text;
import io.fleetgov.trainer.internal.compare.Misfit;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Constraints and amounts as a sentence has them. */
final class Wording {
  private static final String PASCAL = "_pa";

  private Wording() {}

  static String name(Constraint constraint) {
    return constraint.name().replaceFirst(PASCAL + "$", "").replace('_', ' ');
  }

  static String amount(Constraint constraint, double value) {
    return constraint.name().endsWith(PASCAL) ? number(value / 1000, 2) + " kPa" : number(value, 2);
  }

  static String number(double value, int digits) {
    return Double.isFinite(value)
        ? BigDecimal.valueOf(value)
            .round(new MathContext(digits))
            .stripTrailingZeros()
            .toPlainString()
        : "any amount";
  }

  static String count(long count) {
    return Text.format("%,d", count);
  }

  static String list(List<String> items) {
    int last = items.size() - 1;
    return last < 1
        ? String.join("", items)
        : String.join(", ", items.subList(0, last)) + " and " + items.get(last);
  }

  /** Such as "1.1 kPa in surge and 0.005 in starvation", of the limits that the log came near. */
  static String errors(Misfit misfit, PlantSpec plant) {
    IntFunction<Constraint> at = plant.constraints()::get;
    return list(
        IntStream.range(0, plant.constraintCount())
            .filter(i -> !Double.isNaN(misfit.ofConstraint(i)))
            .mapToObj(i -> amount(at.apply(i), misfit.ofConstraint(i)) + " in " + name(at.apply(i)))
            .toList());
  }
}
