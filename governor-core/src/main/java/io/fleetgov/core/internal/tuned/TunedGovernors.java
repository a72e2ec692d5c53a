package io.fleetgov.core.internal.tuned;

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

/** Puts tuned governors together. Those of one instance share scratch space, and so a thread. */
public final class TunedGovernors {
  /** Of the window: how near to a label a command must be for its tail to serve both. */
  private static final double LABEL_SLACK_SHARE = 1e-4;

  private final Plant plant;
  private final Group group;
  private final Heads heads;
  private final Tails tails;

  private TunedGovernors(Plant plant, KernelSource source) {
    this.plant = plant;
    group = new Group(plant.spec(), source);
    heads = new Heads(plant, group);
    tails = new Tails(group);
  }

  /** Empty for a plant with no kernel, and on a processor where kernels would be slower. */
  public static Optional<TunedGovernors> of(Plant plant) {
    return plant.newDynamics() instanceof HasKernels dynamics && Hardware.HAS_FMA
        ? dynamics
            .kernels()
            .filter(source -> source.headSteps() <= plant.spec().horizonSteps())
            .map(source -> new TunedGovernors(plant, source))
        : Optional.empty();
  }

  public TunedGovernor prg(int iterations) {
    return new TunedGovernor(group, tails, exact(iterations, 0));
  }

  public TunedGovernor mnn(Model model) {
    return new TunedGovernor(
        group,
        tails,
        new TunedGovernor.Method(
            new ProposalSearch(group, heads, tails, model), new MnnGovernor(plant, model)));
  }

  public TunedGovernor guarded(Model model) {
    return new TunedGovernor(group, tails, guard(model));
  }

  public KernelPeaks peaks() {
    return new KernelPeaks(plant, group.source);
  }

  public LabellingGovernor labelling(Model model) {
    return guardedAndPrg(model)::decide;
  }

  TunedGovernor guardedAndPrg(Model model) {
    Interval window = plant.spec().window();
    double slack = LABEL_SLACK_SHARE * (window.max() - window.min());
    return new TunedGovernor(group, tails, guard(model), exact(PrgSearch.PAPER_ITERATIONS, slack));
  }

  private TunedGovernor.Method guard(Model model) {
    return new TunedGovernor.Method(
        new GuardSearch(group, heads, tails, model), new GuardedGovernor(plant, model));
  }

  private TunedGovernor.Method exact(int iterations, double tailSlack) {
    return new TunedGovernor.Method(
        new ExactSearch(group, new Bisections(group, heads, tails, iterations), tailSlack),
        new PrgGovernor(plant, iterations));
  }
}
