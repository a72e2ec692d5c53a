package io.fleetgov.lab.internal.study;

import io.fleetgov.core.Governor;
import io.fleetgov.core.Governors;
import io.fleetgov.core.Interval;
import io.fleetgov.core.Model;
import io.fleetgov.core.Plant;
import io.fleetgov.core.internal.Text;
import io.fleetgov.core.internal.airpath.AirPathDynamics;
import io.fleetgov.core.internal.airpath.Climate;
import io.fleetgov.core.internal.loop.ClosedLoop;
import io.fleetgov.core.internal.loop.RunSummary;
import io.fleetgov.core.internal.loop.Scenario;
import io.fleetgov.core.internal.profile.DemandProfile;
import io.fleetgov.core.internal.profile.Profiles;
import io.fleetgov.core.internal.robust.StateEstimation;
import io.fleetgov.schemas.internal.UserOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;

/** The reduced model's governors on the disturbed nine-state plant, with noisy sensors. */
final class Robustness {
  private static final DemandProfile STEPS = Profiles.ofLevels(3, 170, 260, 200, 290, 155, 230);
  private static final Interval DEMANDS_A = new Interval(150, 290);
  private static final double PAPER_OXYGEN_RATIO = 1.8;

  /** The filter's noises were chosen on seeds up to 100, so these are others. */
  private static final List<Integer> SEEDS = IntStream.rangeClosed(101, 120).boxed().toList();

  private static final double LEAST_OXYGEN_RATIO = 1.88;
  private static final double MOST_LAG = 1.25;

  private record Setup(String governor, BiFunction<Plant, Model, Governor> kind, boolean robust) {
    String name() {
      return governor + (robust ? " " + UserOption.ROBUST : "");
    }
  }

  private static final Setup MNN = new Setup("mnn", Governors::mnn, false);
  private static final Setup PRG = new Setup("prg", (plant, model) -> Governors.prg(plant), false);
  private static final Setup GUARDED = new Setup("guarded", Governors::guarded, false);
  private static final Setup ROBUST_MNN = new Setup("mnn", Governors::mnn, true);
  private static final Setup ROBUST = new Setup("guarded", Governors::guarded, true);

  private final Lab lab;

  Robustness(Lab lab) {
    this.lab = lab;
  }

  /** The paper's run, with its partial network. */
  void reportOneRun(Model partial) {
    double idealLagA = lab.drive(Governors.prg(lab.plant), STEPS).lagRms();
    List<Row> rows = new ArrayList<>();
    for (Setup setup : List.of(MNN, PRG, ROBUST_MNN, ROBUST)) {
      RunSummary run =
          lab.record("nine-state " + setup.name(), loop(setup, partial, STEPS, SEEDS.get(0)));
      rows.add(
          new Row()
              .with("governor", setup.name())
              .withAll(lab.safety(List.of(run)))
              .with("paper_lowest_oxygen_ratio", setup.robust ? Double.NaN : PAPER_OXYGEN_RATIO)
              .with("lag", run.lagRms() / idealLagA));
      if (setup.equals(MNN)) {
        lab.notebook.finding(
            "mismatch_violates",
            "On the disturbed, noisy nine-state plant the MNN-RG starves and surges.",
            run.peak(AirPathDynamics.STARVATION) > 0 && run.peak(AirPathDynamics.SURGE) > 0);
      }
    }
    lab.notebook.table("nine_state", rows);
  }

  void reportSeeds(Model comprehensive) {
    double[] idealLagsA =
        SEEDS.parallelStream()
            .mapToDouble(seed -> lab.drive(Governors.prg(lab.plant), profile(seed)).lagRms())
            .toArray();
    Model baseline = Model.baseline(lab.spec);
    Seeds plain = new Seeds(GUARDED, "none", baseline, idealLagsA);
    List<Seeds> robust =
        List.of(
            new Seeds(ROBUST, "none", baseline, idealLagsA),
            new Seeds(ROBUST, Case.COMPREHENSIVE.key(), comprehensive, idealLagsA));
    lab.notebook.table(
        "nine_state_seeds",
        Stream.concat(Stream.of(plain), robust.stream()).map(Seeds::describe).toList());
    lab.notebook.finding(
        "robust_holds",
        Text.format(
            "Beyond the paper: on that plant, guarded %s has no surge, a ratio of at least %s and a lag of at most %s, over %d seeds together.",
            UserOption.ROBUST, LEAST_OXYGEN_RATIO, MOST_LAG, SEEDS.size()),
        robust.stream().allMatch(Seeds::meetTheTarget));
  }

  private static DemandProfile profile(int seed) {
    return Lab.steps(seed, 30, DEMANDS_A);
  }

  private ClosedLoop loop(Setup setup, Model model, DemandProfile profile, long seed) {
    StateEstimation estimation = new StateEstimation(lab.plant, setup.robust);
    Scenario scenario = new Scenario(profile, null, Climate.nominal(lab.plant).disturbed(), seed);
    return new ClosedLoop(
        estimation, estimation.newGovernor(setup.kind, model), scenario, profile.durationS());
  }

  /** One setup on every seed. */
  private final class Seeds {
    private final Row names;
    private final List<RunSummary> runs;
    private final double[] lags;
    private final double lag;

    Seeds(Setup setup, String dataset, Model model, double[] idealLagsA) {
      names =
          new Row()
              .with("governor", setup.name())
              .with("dataset", dataset)
              .with("seeds", SEEDS.size());
      runs =
          SEEDS.parallelStream()
              .map(seed -> lab.drive(loop(setup, model, profile(seed), seed), each -> {}))
              .toList();
      lags =
          IntStream.range(0, runs.size())
              .mapToDouble(i -> runs.get(i).lagRms() / idealLagsA[i])
              .toArray();
      // The drives are equally long, so this is the ratio of the RMS over all their samples.
      lag =
          Math.sqrt(
              runs.stream().mapToDouble(run -> run.lagRms() * run.lagRms()).sum()
                  / StatUtils.sumSq(idealLagsA));
    }

    Row describe() {
      return names
          .withAll(lab.safety(runs))
          .with("lag", lag)
          .with("worst_seed_lag", StatUtils.max(lags))
          .with(
              "seeds_above_target_lag",
              Arrays.stream(lags).filter(each -> each > MOST_LAG).count());
    }

    boolean meetTheTarget() {
      return Lab.peak(runs, AirPathDynamics.SURGE) <= 0
          && lab.lowestOxygenRatio(runs) >= LEAST_OXYGEN_RATIO
          && lag <= MOST_LAG;
    }
  }
}
