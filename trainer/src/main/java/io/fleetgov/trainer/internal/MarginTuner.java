package io.fleetgov.trainer.internal;

import io.fleetgov.avro.DatasetRow;
import io.fleetgov.core.Constraint;
import io.fleetgov.core.PlantSpec;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;

/** Sets a robust governor's margins from the prediction errors of the fleet. */
final class MarginTuner {
  /**
   * A margin is this many times the errors' RMS. Those of both signs count, since either shows how
   * far the estimate itself may be off.
   */
  private static final double MULTIPLE = 3;

  /** Neighbouring errors are near copies, so fewer would say little. */
  private static final int LEAST_ROWS = 300;

  /** Of the steady margin. A smaller change is not worth a release. */
  private static final double LEAST_CHANGE = 0.1;

  private MarginTuner() {}

  /** Returns the present margins if the new ones would be near them. */
  static double[] tune(PlantSpec plant, List<DatasetRow> rows, double[] present) {
    double[] tuned = new double[present.length];
    Arrays.setAll(tuned, i -> marginOf(plant.constraints().get(i), i, rows).orElse(present[i]));
    return areNear(plant, tuned, present) ? present : tuned;
  }

  static boolean areNear(PlantSpec plant, double[] some, double[] others) {
    return IntStream.range(0, some.length)
        .allMatch(
            i ->
                Math.abs(some[i] - others[i])
                    <= LEAST_CHANGE * plant.constraints().get(i).steadyMargin());
  }

  /**
   * From the rows that ride this constraint. It is at most the steady margin, past which the plant
   * could not rest at every admissible demand.
   */
  private static OptionalDouble marginOf(Constraint constraint, int index, List<DatasetRow> rows) {
    double[] errors =
        rows.stream()
            .filter(
                row ->
                    !row.getPredictionErrors().isEmpty()
                        && row.getBinding().equals(constraint.name()))
            .mapToDouble(row -> row.getPredictionErrors().get(index))
            .toArray();
    if (errors.length < LEAST_ROWS) {
      return OptionalDouble.empty();
    }
    double margin = MULTIPLE * Math.sqrt(StatUtils.sumSq(errors) / errors.length);
    return OptionalDouble.of(
        Math.min(
            constraint.steadyMargin(),
            BigDecimal.valueOf(margin).round(new MathContext(2, RoundingMode.UP)).doubleValue()));
  }
}
