package io.fleetgov.trainer.internal.compare;

import io.fleetgov.core.Constraint;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.Rms;
import io.fleetgov.core.internal.loop.LoggedDrive;
import io.fleetgov.core.internal.robust.Doubt;
import java.util.Arrays;

/** What one way of governing did on a log's rows. */
public final class Tally {
  private final PlantSpec plant;
  private final long[] byConstraint;
  private final double[] peaks;
  private final Rms lag = new Rms();
  private long violations;
  private long doubtful;
  private double undelivered;

  Tally(PlantSpec plant) {
    this.plant = plant;
    byConstraint = new long[plant.constraintCount()];
    peaks = new double[plant.constraintCount()];
    Arrays.fill(peaks, Double.NEGATIVE_INFINITY);
  }

  /** Commands and demands count as far as the window goes, since no governor goes further. */
  void addCommand(LoggedDrive drive, int row, double command) {
    double shortfall = plant.window().clamp(drive.demand(row)) - plant.window().clamp(command);
    lag.add(shortfall);
    double heldS = row + 1 < drive.rows() ? drive.timeS(row + 1) - drive.timeS(row) : plant.stepS();
    undelivered += Math.max(0, shortfall) * heldS;
  }

  void addConstraints(double[] values, double[] deviations) {
    boolean certain = false;
    for (int i = 0; i < values.length; i++) {
      Constraint constraint = plant.constraints().get(i);
      if (Doubt.isCertain(constraint, values[i], deviations[i])) {
        byConstraint[i]++;
        certain = true;
      }
    }
    violations += certain ? 1 : 0;
    doubtful += !certain && plant.isViolatedBy(i -> values[i]) ? 1 : 0;
  }

  void addPeaks(double[] values) {
    Arrays.setAll(peaks, i -> Math.max(peaks[i], values[i]));
  }

  void addAll(Tally other) {
    Arrays.setAll(byConstraint, i -> byConstraint[i] + other.byConstraint[i]);
    addPeaks(other.peaks);
    lag.addAll(other.lag);
    violations += other.violations;
    doubtful += other.doubtful;
    undelivered += other.undelivered;
  }

  public long samples() {
    return lag.count();
  }

  /** Rows at which a constraint was broken beyond doubt. */
  public long violations() {
    return violations;
  }

  public long violations(int constraint) {
    return byConstraint[constraint];
  }

  /** Rows that were past a limit, but only within an estimate's uncertainty. */
  public long doubtful() {
    return doubtful;
  }

  /** A constraint's highest value. */
  public double peak(int constraint) {
    return peaks[constraint];
  }

  /** The RMS of demand less command. */
  public double lagRms() {
    return lag.value();
  }

  /** The integral of what the command fell short of the demand: for a current, a charge in A s. */
  public double undelivered() {
    return undelivered;
  }
}
