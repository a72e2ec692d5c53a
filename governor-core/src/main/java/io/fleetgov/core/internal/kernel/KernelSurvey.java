package io.fleetgov.core.internal.kernel;

import io.fleetgov.core.Plant;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.SampleBatch;
import io.fleetgov.core.internal.textbook.Linearisation;
import io.fleetgov.core.internal.textbook.Predictor;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;

/** Tries a kernel on a plant with new parameters, and measures the bounds that it then needs. */
public final class KernelSurvey {
  private static final int PREDICTIONS = 300;
  private static final int MAX_ATTEMPTS = 30_000;

  /** So few predictions miss the extremes. */
  private static final double HEADROOM = 2.5;

  private final Plant plant;
  private final PlantSpec spec;
  private final KernelSource source;
  private final Kernel kernel;
  private final Predictor plain;
  private final Linearisation here;
  private final Linearisation there;
  private final double[][][] rows;
  private final double[] slopes;
  private final double[] curvatures;
  private final SplittableRandom random = new SplittableRandom(1);

  private KernelSurvey(Plant plant, KernelSource source) {
    this.plant = plant;
    this.source = source;
    spec = plant.spec();
    kernel = source.newScalarKernel(spec.stepS());
    plain = new Predictor(plant);
    here = new Linearisation(spec);
    there = new Linearisation(spec);
    rows = new double[spec.horizonSteps() + 1][spec.constraintCount()][1];
    slopes = new double[spec.constraintCount()];
    curvatures = new double[spec.constraintCount()];
  }

  /** Empty if the kernel errs by too much, or covers too little of the plant to tell. */
  public static Optional<TailBounds> measure(Plant plant, KernelSource source) {
    return Hardware.HAS_FMA ? new KernelSurvey(plant, source).run() : Optional.empty();
  }

  private Optional<TailBounds> run() {
    int predictions = 0;
    for (int attempt = 0; attempt < MAX_ATTEMPTS && predictions < PREDICTIONS; attempt++) {
      double command = spec.window().at(random.nextDouble());
      double[] state = stateNear(command);
      if (plain.isAdmissible(state, command) && staysOnTheKernel(state, command)) {
        plain.linearise(state, command, here);
        if (!kernelAgrees()) {
          return Optional.empty();
        }
        widenBounds(state, command);
        predictions++;
      }
    }
    return predictions < PREDICTIONS
        ? Optional.empty()
        : Optional.of(
            new TailBounds(source.tailReach(), withHeadroom(slopes), withHeadroom(curvatures)));
  }

  /** Part of the way from the command's steady state to some point of the envelope. */
  private double[] stateNear(double command) {
    double[] state = plant.equilibrium(command);
    double share = random.nextDouble();
    Arrays.setAll(
        state,
        i ->
            state[i]
                + share * (spec.states().get(i).envelope().at(random.nextDouble()) - state[i]));
    return state;
  }

  private boolean staysOnTheKernel(double[] state, double command) {
    SampleBatch sample = new SampleBatch(spec, 1);
    sample.set(0, state, command, command);
    kernel.load(0, sample, 0, command);
    kernel.run(1, rows.length, rows);
    return !kernel.hasStrayed(0);
  }

  private boolean kernelAgrees() {
    for (int i = 0; i < slopes.length; i++) {
      double allowed =
          Kernel.ERROR_SHARE_OF_TOLERANCE * spec.constraints().get(i).tolerance() / HEADROOM;
      for (int step = 0; step < rows.length; step++) {
        if (!(Math.abs(rows[step][i][0] - here.values[step][i]) < allowed)) {
          return false;
        }
      }
    }
    return true;
  }

  private void widenBounds(double[] state, double command) {
    double d = source.tailReach() * (random.nextBoolean() ? 1 : -1);
    plain.linearise(state, command + d, there);
    for (int i = 0; i < slopes.length; i++) {
      for (int step = source.shortHorizonSteps(); step < rows.length; step++) {
        double rise =
            there.finite ? there.values[step][i] - here.values[step][i] : Double.POSITIVE_INFINITY;
        slopes[i] =
            Math.max(slopes[i], Math.max(Math.abs(rise / d), Math.abs(here.slopes[step][i])));
        curvatures[i] =
            Math.max(curvatures[i], Math.abs(2 * (rise - here.slopes[step][i] * d) / (d * d)));
      }
    }
  }

  private static List<Double> withHeadroom(double[] bounds) {
    return Arrays.stream(bounds).mapToObj(bound -> HEADROOM * bound).toList();
  }
}
