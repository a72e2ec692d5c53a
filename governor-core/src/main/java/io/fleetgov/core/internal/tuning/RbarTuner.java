package io.fleetgov.core.internal.tuning;

import io.fleetgov.core.Governors;
import io.fleetgov.core.Model;
import io.fleetgov.core.Plant;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.loop.ClosedLoop;
import io.fleetgov.core.internal.loop.RunSummary;
import io.fleetgov.core.internal.profile.DemandProfile;
import io.fleetgov.core.internal.textbook.Linearisation;
import io.fleetgov.core.internal.textbook.Nominal;
import io.fleetgov.core.internal.textbook.Predictor;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Algorithm 3 of the paper: the largest remainder over a drive under the PRG, whose command is
 * {@code v}.
 *
 * <pre>{@code
 * R(j) = y(j) - y_n(j) - S(j) (v - v_n)          (eq. 23)
 * Rbar = max over samples t and steps j of R(j)  (eq. 24)
 * }</pre>
 *
 * <p>The paper starts the maximum at minus infinity. Here it starts at 0, and the result must also
 * keep the MNN-RG safe on the same profiles.
 */
final class RbarTuner implements Tuner {
  private final Plant plant;
  private final List<DemandProfile> profiles;

  RbarTuner(Plant plant, List<DemandProfile> profiles) {
    this.plant = plant;
    this.profiles = profiles;
  }

  @Override
  public Optional<Model> tune(Model model) {
    PlantSpec spec = plant.spec();
    Remainders remainders = new Remainders(plant, model);
    List<RunSummary> exact =
        profiles.stream()
            .map(
                profile ->
                    new RunSummary(
                        new ClosedLoop(plant, Governors.prg(plant), profile), remainders::take))
            .toList();
    double[] rbar =
        IntStream.range(0, spec.constraintCount())
            .mapToDouble(
                i -> MbarTuner.comesNearItsLimit(spec, i, exact) ? remainders.largest[i] : 0)
            .toArray();
    // The algorithm never runs the MNN-RG, which visits other states than the PRG.
    return Optional.of(rbar)
        .filter(bounds -> Arrays.stream(bounds).allMatch(Double::isFinite))
        .map(model::withRbar)
        .filter(this::holds);
  }

  @Override
  public boolean holds(Model model) {
    return profiles.stream()
        .allMatch(
            profile ->
                new RunSummary(plant, Governors.mnn(plant, model), profile).violations() == 0);
  }

  private static final class Remainders {
    /** From 0, which is the remainder of every sample whose demand is met. */
    private final double[] largest;

    private final Nominal nominal;
    private final Predictor predictor;
    private final Linearisation atNominal;
    private final Linearisation atCommand;
    private final double[] state;

    Remainders(Plant plant, Model model) {
      PlantSpec spec = plant.spec();
      largest = new double[spec.constraintCount()];
      nominal = new Nominal(spec, model);
      predictor = new Predictor(plant);
      atNominal = new Linearisation(spec);
      atCommand = new Linearisation(spec);
      state = new double[spec.stateCount()];
    }

    void take(ClosedLoop loop) {
      loop.sample().copyState(0, state);
      double nominalCommand =
          nominal.command(state, loop.sample().previous()[0], loop.clampedDemand());
      double d = loop.command() - nominalCommand;
      if (d == 0) {
        return;
      }
      predictor.linearise(state, nominalCommand, atNominal);
      predictor.linearise(state, loop.command(), atCommand);
      // Where the nominal's prediction diverges, the MNN-RG holds its command and needs no bound.
      for (int step = 0;
          atNominal.finite && atCommand.finite && step < atNominal.values.length;
          step++) {
        for (int i = 0; i < largest.length; i++) {
          double linear = atNominal.values[step][i] + atNominal.slopes[step][i] * d;
          largest[i] = Math.max(largest[i], atCommand.values[step][i] - linear);
        }
      }
    }
  }
}
