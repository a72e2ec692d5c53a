package io.fleetgov.core.internal.robust;

import io.fleetgov.core.Dynamics;
import io.fleetgov.core.Model;
import io.fleetgov.core.Plant;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.SampleBatch;
import io.fleetgov.core.internal.textbook.RungeKutta;
import io.fleetgov.core.internal.traits.PlantTraits;
import java.util.Arrays;

/** Writes a model's margins into the samples of a {@link RobustPlant}. It belongs to one thread. */
public final class Margins {
  private static final int WINDOW_INTERVALS = 8;

  private final PlantSpec spec;
  private final double[] margins;
  private final Dynamics dynamics;
  private final RungeKutta integrator;
  private final double[] state;
  private final double[] now;
  private final double[] holding;
  private final double[] moving;

  public Margins(Plant plant, Model model) {
    spec = plant.spec();
    margins = of(plant, model);
    dynamics = plant.newDynamics();
    integrator = new RungeKutta(spec, dynamics);
    state = new double[spec.stateCount()];
    now = new double[margins.length];
    holding = new double[margins.length];
    moving = new double[margins.length];
  }

  /**
   * The model's own, or else the plant's defaults. Each leaves at least half of the most room that
   * its constraint has at rest, or the governor would crawl or never move: {@code m <= max over v
   * of -y_steady(v) / 2}.
   */
  public static double[] of(Plant plant, Model model) {
    double[] margins =
        model.margins().length > 0 ? withFloor(plant, model.margins()) : usual(plant);
    double[] most = most(plant);
    Arrays.setAll(margins, i -> Math.min(margins[i], most[i]));
    return margins;
  }

  static double[] usual(Plant plant) {
    return RobustPlant.uncertaintyOf(plant).margins().stream()
        .mapToDouble(Double::doubleValue)
        .toArray();
  }

  static double[] most(Plant plant) {
    double[] room = new double[plant.spec().constraintCount()];
    double[] values = new double[room.length];
    Dynamics dynamics = plant.newDynamics();
    for (int point = 0; point <= WINDOW_INTERVALS; point++) {
      dynamics.steadyConstraints(
          plant.spec().window().at((double) point / WINDOW_INTERVALS), values);
      Arrays.setAll(room, i -> -values[i] > room[i] ? -values[i] : room[i]);
    }
    return Arrays.stream(room).map(each -> each / 2).toArray();
  }

  /** A copy, with none below the least that the plant allows. */
  static double[] withFloor(Plant plant, double[] margins) {
    PlantTraits traits = PlantTraits.of(plant);
    double[] floored = new double[margins.length];
    Arrays.setAll(floored, i -> Math.max(margins[i], traits.leastMargin(i)));
    return floored;
  }

  /**
   * A plant that rests inside a margin would be held there for good. So a sample that is inside one
   * goes without it, if the demand leads out.
   */
  public void writeTo(SampleBatch samples) {
    for (int sample = 0; sample < samples.size(); sample++) {
      dynamics.constraints(stateOf(samples, sample), samples.previous()[sample], now);
      for (int i = 0; i < margins.length; i++) {
        boolean waived = now[i] + margins[i] > 0 && demandRelieves(i, samples, sample);
        samples.state(state.length + 1 + i)[sample] = waived ? 0 : margins[i];
      }
    }
  }

  /** Both at rest and at once. */
  private boolean demandRelieves(int constraint, SampleBatch samples, int sample) {
    double previous = samples.previous()[sample];
    double demand = spec.window().clamp(samples.demand()[sample]);
    dynamics.steadyConstraints(previous, holding);
    dynamics.steadyConstraints(demand, moving);
    if (!(moving[constraint]
        < holding[constraint] - spec.constraints().get(constraint).tolerance())) {
      return false;
    }
    afterOneStep(stateOf(samples, sample), previous, holding);
    afterOneStep(stateOf(samples, sample), demand, moving);
    return moving[constraint] <= holding[constraint];
  }

  private void afterOneStep(double[] start, double command, double[] values) {
    integrator.step(start, command);
    dynamics.constraints(start, command, values);
  }

  private double[] stateOf(SampleBatch samples, int sample) {
    samples.copyState(sample, state);
    return state;
  }
}
