package io.fleetgov.trainer.internal.compare;

import io.fleetgov.core.Dynamics;
import io.fleetgov.core.Interval;
import io.fleetgov.core.Plant;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.Rms;
import io.fleetgov.core.internal.loop.LoggedDrive;
import io.fleetgov.core.internal.loop.SimulatedPlant;
import io.fleetgov.core.internal.plant.SteadyRange;
import io.fleetgov.core.internal.textbook.RungeKutta;
import io.fleetgov.core.internal.textbook.SlewGovernor;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoublePredicate;

/**
 * Finds the rate limiter with the least lag that breaks no limit on some drives. It has hindsight,
 * exact equations and no margin, so it is quicker than any that a fleet could trust.
 */
public final class SlewSearch {
  /** In windows a step. The fastest is no limit at all. */
  private static final Interval RATES = new Interval(1e-5, 1);

  // The factors between the rates that are tried.
  private static final double COARSE_FACTOR = 2;
  private static final double RISE_FACTOR = 1.08;
  private static final double FALL_FACTOR = 1.01;

  /** The demand is first clamped to {@code range}. */
  public record Limiter(double risePerS, double fallPerS, Interval range) {
    /** Whether it could cross the window in a step, and so limits nothing. */
    public boolean isIdle(PlantSpec plant) {
      return Math.min(risePerS, fallPerS) >= RATES.max() * plant.window().width() / plant.stepS();
    }
  }

  /** A drive's demand at each step, and where it starts. */
  @SuppressWarnings("ArrayRecordComponent") // They are never compared.
  private record Demands(float[] steps, double start) {}

  private final Plant plant;
  private final PlantSpec spec;
  private final Dynamics dynamics;
  private final RungeKutta integrator;
  private final List<Demands> drives = new ArrayList<>();
  private final double slowest;
  private final double fastest;
  private double bestLag;

  SlewSearch(Plant plant, List<LoggedDrive> logged) {
    this.plant = plant;
    spec = plant.spec();
    dynamics = plant.newDynamics();
    integrator = new RungeKutta(spec, dynamics);
    slowest = RATES.min() * spec.window().width() / spec.stepS();
    fastest = RATES.max() * spec.window().width() / spec.stepS();
    for (LoggedDrive drive : logged) {
      LoggedDemand demand = new LoggedDemand(drive, spec.stepS());
      float[] steps = new float[(int) demand.stepOf(drive.rows() - 1) + 1];
      for (int step = 0; step < steps.length; step++) {
        steps[step] = (float) spec.window().clamp(demand.demandAt(step * spec.stepS()));
      }
      drives.add(
          new Demands(
              steps, SimulatedPlant.restingNear(spec.window().clamp(drive.command(0)), plant)));
    }
  }

  /** If none is safe, the slowest. */
  Limiter run() {
    // A governor keeps to where the plant rests with a margin. That may pay for a limiter too.
    Interval steady = SteadyRange.of(plant).orElse(spec.window());
    Limiter none = new Limiter(fastest, fastest, spec.window());
    if (isSafe(none)) {
      return none;
    }
    Limiter best = new Limiter(slowest, slowest, steady);
    bestLag = lagOf(best);
    for (Interval range :
        steady.equals(spec.window()) ? List.of(steady) : List.of(steady, spec.window())) {
      // A coarse pass first, so that few of the fine one's rates need a whole search.
      for (double factor : new double[] {COARSE_FACTOR, RISE_FACTOR}) {
        for (double rise = fastest; rise > slowest; rise /= factor) {
          best = better(best, rise, range);
        }
      }
    }
    return best;
  }

  /**
   * The lag needs no plant, so that is simulated only at a fall which would beat the best so far.
   */
  private Limiter better(Limiter best, double rise, Interval range) {

    DoublePredicate wins = fall -> lagOf(new Limiter(rise, fall, range)) < bestLag;
    DoublePredicate isSafe = fall -> isSafe(new Limiter(rise, fall, range));
    if (!wins.test(fastest)) {
      return best;
    }
    double least = lastThatHolds(fastest, slowest, wins);
    if (!isSafe.test(least)) {
      return best;
    }
    Limiter found =
        new Limiter(
            rise, isSafe.test(fastest) ? fastest : lastThatHolds(least, fastest, isSafe), range);
    double lag = lagOf(found);
    if (lag >= bestLag) {
      return best;
    }
    bestLag = lag;
    return found;
  }

  private static double lastThatHolds(double holds, double fails, DoublePredicate condition) {
    while (Math.max(holds / fails, fails / holds) > FALL_FACTOR) {
      double middle = Math.sqrt(holds * fails);
      if (condition.test(middle)) {
        holds = middle;
      } else {
        fails = middle;
      }
    }
    return holds;
  }

  private double lagOf(Limiter limiter) {
    SlewGovernor slew = new SlewGovernor(spec, limiter.risePerS, limiter.fallPerS);
    Rms lag = new Rms();
    for (Demands drive : drives) {
      double command = drive.start;
      for (float demand : drive.steps) {
        command = slew.command(command, limiter.range.clamp(demand));
        lag.add(demand - command);
      }
    }
    return lag.value();
  }

  private boolean isSafe(Limiter limiter) {
    SlewGovernor slew = new SlewGovernor(spec, limiter.risePerS, limiter.fallPerS);
    double[] values = new double[spec.constraintCount()];
    for (Demands drive : drives) {
      double command = drive.start;
      double[] state = plant.equilibrium(command);
      for (float demand : drive.steps) {
        command = slew.command(command, limiter.range.clamp(demand));
        dynamics.constraints(state, command, values);
        for (double value : values) {
          if (!(value <= 0)) {
            return false;
          }
        }
        integrator.step(state, command);
      }
    }
    return true;
  }
}
