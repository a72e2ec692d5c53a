package io.fleetgov.core.internal.fast;

import io.fleetgov.core.Interval;
import io.fleetgov.core.Model;
import io.fleetgov.core.Plant;
import io.fleetgov.core.internal.kernel.Hardware;
import io.fleetgov.core.internal.kernel.HasKernels;
import io.fleetgov.core.internal.kernel.KernelSource;
import io.fleetgov.core.internal.textbook.GuardedGovernor;
import io.fleetgov.core.internal.textbook.MnnGovernor;
import io.fleetgov.core.internal.textbook.PrgGovernor;
import io.fleetgov.core.internal.textbook.PrgSearch;
import java.util.Optional;

/** Puts fast governors together. Those of one instance share scratch space, and so a thread. */
public final class FastGovernors {
  /** Of the window: how near to a label a command must be for its tail to serve both. */
  private static final double LABEL_SLACK_SHARE = 1e-4;

  private final Plant plant;
  private final Group group;
  private final ShortHorizonPredictions shortHorizon;
  private final FullHorizonPredictions fullHorizon;

  private FastGovernors(Plant plant, KernelSource source) {
    this.plant = plant;
    group = new Group(plant.spec(), source);
    shortHorizon = new ShortHorizonPredictions(plant, group);
    fullHorizon = new FullHorizonPredictions(group);
  }

  /** Empty for a plant with no kernel, and on a processor where kernels would be slower. */
  public static Optional<FastGovernors> of(Plant plant) {
    return plant.newDynamics() instanceof HasKernels dynamics && Hardware.HAS_FMA
        ? dynamics
            .kernels()
            .filter(source -> source.shortHorizonSteps() <= plant.spec().horizonSteps())
            .map(source -> new FastGovernors(plant, source))
        : Optional.empty();
  }

  public FastGovernor prg(int iterations) {
    return new FastGovernor(group, fullHorizon, exact(iterations, 0));
  }

  public FastGovernor mnn(Model model) {
    return new FastGovernor(
        group,
        fullHorizon,
        new FastGovernor.Method(
            new ProposalSearch(group, shortHorizon, fullHorizon, model),
            new MnnGovernor(plant, model)));
  }

  public FastGovernor guarded(Model model) {
    return new FastGovernor(group, fullHorizon, guard(model));
  }

  public KernelPeaks peaks() {
    return new KernelPeaks(plant, group.source);
  }

  public LabellingGovernor labelling(Model model) {
    return guardedAndPrg(model)::decide;
  }

  FastGovernor guardedAndPrg(Model model) {
    Interval window = plant.spec().window();
    double slack = LABEL_SLACK_SHARE * (window.max() - window.min());
    return new FastGovernor(
        group, fullHorizon, guard(model), exact(PrgSearch.PAPER_ITERATIONS, slack));
  }

  private FastGovernor.Method guard(Model model) {
    return new FastGovernor.Method(
        new GuardSearch(group, shortHorizon, fullHorizon, model),
        new GuardedGovernor(plant, model));
  }

  private FastGovernor.Method exact(int iterations, double tailSlack) {
    return new FastGovernor.Method(
        new ExactSearch(
            group, new Bisections(group, shortHorizon, fullHorizon, iterations, tailSlack)),
        new PrgGovernor(plant, iterations));
  }
}
