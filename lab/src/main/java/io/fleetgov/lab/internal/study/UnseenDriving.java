package io.fleetgov.lab.internal.study;

import io.fleetgov.core.Governor;
import io.fleetgov.core.Governors;
import io.fleetgov.core.Model;
import io.fleetgov.core.internal.loop.RunSummary;
import io.fleetgov.core.internal.profile.DemandProfile;
import io.fleetgov.core.internal.profile.Profiles;
import io.fleetgov.core.internal.tuning.Tuning;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * The paper's drive cycle, and beyond it the guard and the baseline on driving that tuned nothing.
 */
final class UnseenDriving {
  private static final double PAPER_CYCLE_RMSE_A = 0.1748;
  private static final int STEP_PROFILES = 8;
  private static final long FIRST_SEED = 201;

  private final Lab lab;
  private final Tunings tunings;
  private final DemandProfile cycle;

  UnseenDriving(Lab lab, Tunings tunings, DemandProfile cycle) {
    this.lab = lab;
    this.tunings = tunings;
    this.cycle = cycle;
  }

  void reportCycle() {
    Model partial = tunings.model(Case.PARTIAL);
    RunSummary exact = lab.drive(Governors.prg(lab.plant), cycle);
    RunSummary none = lab.drive(Governors.none(lab.plant), cycle);
    RunSummary nn = lab.drive(Governors.nn(lab.plant, tunings.model(Case.COMPREHENSIVE)), cycle);
    RunSummary mnn = lab.record("cycle", Governors.mnn(lab.plant, partial), cycle);
    RunSummary guarded = lab.drive(Governors.guarded(lab.plant, partial), cycle);
    lab.notebook.table(
        "drive_cycle",
        List.of(
            named("none", "none").withAll(lab.outcome(none, exact)),
            named("nn", Case.COMPREHENSIVE.key())
                .withAll(lab.outcome(nn, exact))
                .with("paper_violates", true),
            named("mnn", Case.PARTIAL.key())
                .withAll(lab.outcome(mnn, exact))
                .with("paper_violates", false)
                .with("paper_rmse_a", PAPER_CYCLE_RMSE_A),
            named("guarded", Case.PARTIAL.key()).withAll(lab.outcome(guarded, exact))));
    lab.notebook.finding(
        "cycle_tracks",
        "On a drive cycle the MNN-RG is within the paper's RMSE of the PRG.",
        mnn.rmseAgainst(exact) <= PAPER_CYCLE_RMSE_A);
    lab.notebook.finding(
        "cycle_holds",
        "On the drive cycle, the MNN-RG has no violation even without the guard.",
        mnn.violations() == 0);
  }

  void reportUnseen() {
    List<DemandProfile> profiles =
        Stream.concat(
                LongStream.range(0, STEP_PROFILES)
                    .mapToObj(i -> Lab.steps(FIRST_SEED + i, 30, lab.spec.window())),
                Stream.of(Profiles.cut(cycle, 200)))
            .toList();
    List<RunSummary> exact = driveAll(profiles, () -> Governors.prg(lab.plant));
    Map<String, Model> models = new LinkedHashMap<>();
    Stream.of(Case.values()).forEach(each -> models.put(each.key(), tunings.model(each)));
    models.put(
        "none",
        Tuning.MBAR
            .on(lab.plant, List.of(lab.tuningProfile))
            .tune(Model.baseline(lab.spec))
            .orElseThrow());

    List<Row> rows = new ArrayList<>();
    List<RunSummary> allGuarded = new ArrayList<>();
    models.forEach(
        (name, model) -> {
          if (model.approximator().isPresent()) {
            rows.add(
                named("nn", name)
                    .withAll(
                        together(driveAll(profiles, () -> Governors.nn(lab.plant, model)), exact)));
          }
          rows.add(
              named("mnn", name)
                  .withAll(
                      together(driveAll(profiles, () -> Governors.mnn(lab.plant, model)), exact)));
          List<RunSummary> guarded = driveAll(profiles, () -> Governors.guarded(lab.plant, model));
          rows.add(named("guarded", name).withAll(together(guarded, exact)));
          allGuarded.addAll(guarded);
        });
    lab.notebook.table("unseen", rows);
    lab.notebook.finding(
        "guard_holds",
        "Beyond the paper: behind the guard, no model violates on unseen driving.",
        Lab.violations(allGuarded) == 0);
  }

  private List<RunSummary> driveAll(List<DemandProfile> profiles, Supplier<Governor> governor) {
    return profiles.parallelStream().map(profile -> lab.drive(governor.get(), profile)).toList();
  }

  private Row together(List<RunSummary> runs, List<RunSummary> exact) {
    double squares =
        IntStream.range(0, runs.size())
            .mapToDouble(
                i -> runs.get(i).samples() * Math.pow(runs.get(i).rmseAgainst(exact.get(i)), 2))
            .sum();
    return new Row()
        .with("rmse_a", Math.sqrt(squares / runs.stream().mapToInt(RunSummary::samples).sum()))
        .withAll(lab.safety(runs))
        .with(
            "predictions_per_decision",
            (double) runs.stream().mapToLong(RunSummary::predictions).sum()
                / runs.stream().mapToInt(RunSummary::decisions).sum());
  }

  private static Row named(String governor, String dataset) {
    return new Row().with("governor", governor).with("dataset", dataset);
  }
}
