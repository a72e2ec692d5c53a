package io.fleetgov.core.internal.supervision;

import io.fleetgov.core.Constraint;
import io.fleetgov.core.Dynamics;
import io.fleetgov.core.Plant;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.SampleBatch;
import io.fleetgov.core.internal.robust.Observer;
import java.util.List;

/** Tells a state that is past a limit from one that noise puts there. It belongs to one thread. */
public final class ViolationCheck {
  /** The index of no constraint. */
  public static final int NONE = -1;

  /** In steady margins. A governor that rides a limit grazes it by less. */
  public static final double GRAZE = 0.1;

  /** Of an estimate's standard deviations. A fleet has many samples, so the alarm needs many. */
  private static final double DEVIATIONS = 5;

  private final PlantSpec spec;
  private final Dynamics dynamics;
  private final int[] ranking;
  private final double[] state;
  private final double[] values;

  private final double[] deviations;

  /** For the plant as it is measured. */
  public ViolationCheck(Plant plant) {
    spec = plant.spec();
    dynamics = plant.newDynamics();
    ranking = rankingOf(plant);
    state = new double[spec.stateCount()];

    values = new double[spec.constraintCount()];
    deviations = new double[spec.constraintCount()];
  }

  /**
   * The indices of a plant's constraints, the most important first.
   *
   * @throws IllegalArgumentException unless its ranking names each of them once
   */
  public static int[] rankingOf(Plant plant) {
    List<String> names = plant.spec().constraintNames();
    List<String> ranked = plant.constraintRanking();
    if (ranked.size() != names.size() || !ranked.containsAll(names)) {
      throw new IllegalArgumentException(
          "its constraintRanking is " + ranked + ", but must name each of " + names + " once");
    }
    return ranked.stream().mapToInt(names::indexOf).toArray();
  }

  /**
   * The most important constraint that a sample breaks under its previous command, or {@link
   * #NONE}. The sample must be the last that the observer has seen. Outside the envelope the answer
   * means nothing.
   */
  public int violated(Observer observer, SampleBatch samples, int index) {
    double previous = samples.previous()[index];
    samples.copyState(index, state);
    dynamics.constraints(state, previous, values);
    for (int constraint : ranking) {
      double excess = values[constraint] - grazeOf(spec.constraints().get(constraint));
      if (excess > 0) {
        observer.deviations(previous, deviations);
        if (excess > DEVIATIONS * deviations[constraint]) {
          return constraint;
        }
      }
    }
    return NONE;
  }

  /** How far past its limit a constraint may be before that is a fault. */
  public static double grazeOf(Constraint constraint) {
    return Math.max(constraint.tolerance(), GRAZE * constraint.steadyMargin());
  }
}
