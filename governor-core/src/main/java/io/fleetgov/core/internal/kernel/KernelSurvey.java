package io.fleetgov.core.internal.kernel;

import io.fleetgov.core.Plant;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.SampleBatch;
import io.fleetgov.core.internal.textbook.Predictor;
import java.util.Arrays;
import java.util.SplittableRandom;

/** Tries a kernel on a plant with new parameters. */
public final class KernelSurvey {
  private static final int PREDICTIONS = 300;
  private static final int MAX_ATTEMPTS = 30_000;

  /** So few predictions miss the extremes. */
  private static final double HEADROOM = 2.5;

  /** In driving, the default air path's speed passes its highest steady one by 1.6 %. */
  public static final double OVERSHOOT = 1.025;

  private final Plant plant;
  private final PlantSpec spec;
  private final Predictor predictor;
  private final Kernel plain;
  private final double[][][] exact;
  private final double[][][] rows;
  private final SplittableRandom random = new SplittableRandom(1);

  private KernelSurvey(Plant plant) {
    this.plant = plant;
    spec = plant.spec();
    predictor = new Predictor(plant);
    plain = new PlainKernel(plant);
    exact = new double[spec.horizonSteps() + 1][spec.constraintCount()][1];
    rows = new double[spec.horizonSteps() + 1][spec.constraintCount()][1];
  }

  /** False if the kernel errs by too much, or covers too little of the plant to tell. */
  public static boolean bearsOut(Plant plant, KernelSource source) {
    return Hardware.HAS_FMA
        && new KernelSurvey(plant).bearsOut(source.newScalarKernel(plant.spec().stepS()));
  }

  /**
   * Whether the kernel reaches the steady states at the window's ends, and what overshoots them.
   */
  public static boolean coversWindow(Plant plant, KernelSource source) {
    PlantSpec spec = plant.spec();
    Kernel kernel = source.newScalarKernel(spec.stepS());
    SampleBatch sample = new SampleBatch(spec, 1);
    for (double command : new double[] {spec.window().min(), spec.window().max()}) {
      sample.set(
          0,
          Arrays.stream(plant.equilibrium(command)).map(x -> OVERSHOOT * x).toArray(),
          command,
          command);
      kernel.load(0, sample, 0, command);
      kernel.run(1, 1, null);
      if (kernel.hasStrayed(0)) {
        return false;
      }
    }
    return true;
  }

  private boolean bearsOut(Kernel kernel) {
    int predictions = 0;
    for (int attempt = 0; attempt < MAX_ATTEMPTS && predictions < PREDICTIONS; attempt++) {
      double command = spec.window().at(random.nextDouble());
      double[] state = stateNear(command);
      if (predictor.isAdmissible(state, command) && staysOn(kernel, state, command, rows)) {
        if (!staysOn(plain, state, command, exact) || !kernelAgrees()) {
          return false;
        }
        predictions++;
      }
    }
    return predictions == PREDICTIONS;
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

  private boolean staysOn(Kernel kernel, double[] state, double command, double[][][] values) {
    SampleBatch sample = new SampleBatch(spec, 1);
    sample.set(0, state, command, command);
    kernel.load(0, sample, 0, command);
    kernel.run(1, values.length, values);
    return !kernel.hasStrayed(0);
  }

  private boolean kernelAgrees() {
    for (int i = 0; i < spec.constraintCount(); i++) {
      double allowed =
          Kernel.ERROR_SHARE_OF_TOLERANCE * spec.constraints().get(i).tolerance() / HEADROOM;
      for (int step = 0; step < rows.length; step++) {
        if (!(Math.abs(rows[step][i][0] - exact[step][i][0]) < allowed)) {
          return false;
        }
      }
    }
    return true;
  }
}
