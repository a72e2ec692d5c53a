package io.fleetgov.lab.internal.study;

import io.fleetgov.core.Governor;
import io.fleetgov.core.Governors;
import io.fleetgov.core.Model;
import io.fleetgov.core.Plant;
import io.fleetgov.core.internal.airpath.AirPathDynamics;
import io.fleetgov.core.internal.loop.ClosedLoop;
import io.fleetgov.core.internal.loop.RunSummary;
import io.fleetgov.core.internal.tuning.Tuner;
import io.fleetgov.core.internal.tuning.Tuning;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;

/** The MNN-RG under networks that have seen only the limited dataset. */
final class Stall {
  private static final double LONG_STALL_S = 1;

  private record Trial(Model model, RunSummary run, double longestStallS) {}

  private final Lab lab;
  private final Networks networks;

  Stall(Lab lab, Networks networks) {
    this.lab = lab;
    this.networks = networks;
  }

  /**
   * What a network does far from its data is chance, so every seed is shown, and the worst in
   * detail.
   */
  void report(Model ours) {
    Tuner tuner = Tuning.MBAR.on(lab.plant, List.of(lab.tuningProfile));
    List<Trial> trials =
        networks.asInThePaper(Case.LIMITED).parallelStream()
            .map(model -> tuner.tune(model).orElse(model))
            .map(model -> drive(Governors::mnn, model, new Recording()))
            .toList();
    lab.notebook.table(
        "stall_by_seed",
        IntStream.range(0, trials.size())
            .mapToObj(
                i ->
                    describe(
                        new Row()
                            .with("seed", i + 1)
                            .with(
                                "fit_rmse_a",
                                networks.data(Case.LIMITED).gapA(trials.get(i).model)),
                        trials.get(i),
                        Double.NaN,
                        Double.NaN))
            .toList());

    Trial worst = Collections.max(trials, Comparator.comparingDouble(Trial::longestStallS));
    double[] mbar = worst.model.mbar();
    mbar[AirPathDynamics.SURGE] = 0;
    Case.Tuned paper = Case.LIMITED.paper(Tuning.MBAR);
    lab.notebook.table(
        "stall",
        List.of(
            record("mnn", Governors::mnn, worst.model, paper.starvation(), paper.surge()),
            record(
                "mnn, no surge bound", Governors::mnn, worst.model.withMbar(mbar), Double.NaN, 0),
            record("guarded", Governors::guarded, worst.model, Double.NaN, Double.NaN),
            record("mnn, our kind of network", Governors::mnn, ours, Double.NaN, Double.NaN)));
    lab.notebook.finding(
        "poor_network_stalls",
        "A network on the limited dataset can stall the tuned MNN-RG for a second or more.",
        worst.longestStallS >= LONG_STALL_S);
  }

  private Row record(
      String governor,
      BiFunction<Plant, Model, Governor> kind,
      Model model,
      double paperStarvation,
      double paperSurge) {
    Recording recording = new Recording();
    Trial trial = drive(kind, model, recording);
    lab.notebook.keep("stall: " + governor, recording);
    return describe(new Row().with("governor", governor), trial, paperStarvation, paperSurge);
  }

  private Trial drive(BiFunction<Plant, Model, Governor> kind, Model model, Recording recording) {
    RunSummary run =
        lab.drive(
            new ClosedLoop(lab.plant, kind.apply(lab.plant, model), lab.tuningProfile),
            recording::add);
    return new Trial(model, run, recording.longestStall() * lab.spec.stepS());
  }

  private Row describe(Row names, Trial trial, double paperStarvation, double paperSurge) {
    return names
        .withAll(Tunings.bounds(trial.model, paperStarvation, paperSurge))
        .with("longest_stall_s", trial.longestStallS)
        .withAll(lab.outcome(trial.run, networks.exact));
  }
}
