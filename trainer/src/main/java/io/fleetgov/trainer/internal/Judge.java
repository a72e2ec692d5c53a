package io.fleetgov.trainer.internal;

import io.fleetgov.core.Constraint;
import io.fleetgov.core.Governors;
import io.fleetgov.core.Model;
import io.fleetgov.core.Plant;
import io.fleetgov.core.internal.loop.RunSummary;
import io.fleetgov.core.internal.profile.DemandProfile;
import io.fleetgov.core.internal.tuning.Tuning;
import io.fleetgov.trainer.internal.weka.Example;
import java.util.List;
import java.util.stream.IntStream;

/** Scores models in closed loop against the PRG, on the judging profile. */
final class Judge {
  private final Plant plant;
  private final DemandProfile profile;
  private final RunSummary exact;

  Judge(Plant plant) {
    this.plant = plant;
    profile = TrainerProfiles.judging(plant);
    exact = new RunSummary(plant, Governors.prg(plant), profile);
  }

  Scorecard score(Model model, List<Example> test) {
    RunSummary unguarded = new RunSummary(plant, Governors.mnn(plant, model), profile);
    RunSummary guarded = new RunSummary(plant, Governors.guarded(plant, model), profile);
    List<Constraint> constraints = plant.spec().constraints();
    double worstExcess =
        IntStream.range(0, constraints.size())
            .mapToDouble(i -> unguarded.peak(i) / constraints.get(i).steadyMargin())
            .reduce(0, Math::max);
    return new Scorecard(
        TrainingData.nominalGapA(plant.spec(), model, test),
        unguarded.rmseAgainst(exact),
        unguarded.violations(),
        worstExcess,
        guarded.violations(),
        guarded.predictionsPerDecision(),
        Tuning.of(model));
  }
}
