package io.fleetgov.lab.internal.study;

import io.fleetgov.core.Governors;
import io.fleetgov.core.Model;
import io.fleetgov.core.internal.loop.RunSummary;
import io.fleetgov.trainer.internal.NetworkSearch;
import io.fleetgov.trainer.internal.SimulatedData;
import io.fleetgov.trainer.internal.weka.Learner;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The ungoverned plant, the three datasets and their networks (Table I), and the NN-RG. */
final class Networks {
  private static final List<Integer> SEEDS = IntStream.rangeClosed(1, 8).boxed().toList();

  /** The PRG on the tuning profile. */
  final RunSummary exact;

  /** Its samples, which no network is trained on. */
  final SimulatedData unseen;

  private final Lab lab;
  private final Map<Case, SimulatedData> data = new EnumMap<>(Case.class);
  private final Map<Case, SimulatedData.Fitted> fits = new EnumMap<>(Case.class);

  private final Map<Case, List<Model>> asInThePaper = new EnumMap<>(Case.class);

  Networks(Lab lab) {
    this.lab = lab;
    exact = lab.record("prg", Governors.prg(lab.plant), lab.tuningProfile);
    unseen = new SimulatedData(lab.plant, "tuning", lab.tuningProfile);
    for (Case each : Case.values()) {
      lab.requireRunning();
      data.put(each, new SimulatedData(lab.plant, "study-" + each.key(), each.profile(lab.plant)));
      fits.put(each, fit(each, Learner.LEVENBERG_MARQUARDT, List.of(each.hiddenUnits), SEEDS));
      asInThePaper.put(each, CommandNetwork.fit(lab.spec, data(each), each.hiddenUnits, SEEDS));
    }
  }

  SimulatedData data(Case dataset) {
    return Objects.requireNonNull(data.get(dataset));
  }

  SimulatedData.Fitted fitted(Case dataset) {
    return Objects.requireNonNull(fits.get(dataset));
  }

  /** With the command as their output, one for each seed from 1. */
  List<Model> asInThePaper(Case dataset) {
    return Objects.requireNonNull(asInThePaper.get(dataset));
  }

  SimulatedData.Fitted fit(
      Case dataset, Learner learner, List<Integer> hiddenUnits, List<Integer> seeds) {
    return data(dataset).fit(new NetworkSearch(List.of(learner), List.of(hiddenUnits), seeds));
  }

  void report() {
    reportUngoverned();
    lab.notebook.table("datasets", Stream.of(Case.values()).map(this::describe).toList());
    List<Row> rows = new ArrayList<>();
    boolean allViolate = true;
    for (Case each : Case.values()) {
      RunSummary run =
          lab.record(
              "nn " + each.key(), Governors.nn(lab.plant, fitted(each).model()), lab.tuningProfile);
      rows.add(
          new Row()
              .with("dataset", each.key())
              .withAll(lab.outcome(run, exact))
              .with("paper_violates", true));
      allViolate &= run.violations() > 0;
    }
    lab.notebook.table("nn_rg", rows);
    lab.notebook.finding(
        "nn_rg_violates", "The NN-RG violates, with each of the three networks.", allViolate);
  }

  private void reportUngoverned() {
    RunSummary none = lab.record("none", Governors.none(lab.plant), lab.tuningProfile);
    lab.notebook.table(
        "ungoverned",
        List.of(
            new Row()
                .with("governor", "none")
                .withAll(lab.safety(List.of(none)))
                .with("paper_violates", true),
            new Row()
                .with("governor", "prg")
                .withAll(lab.safety(List.of(exact)))
                .with("paper_violates", false)));
    lab.notebook.finding(
        "ungoverned_violates",
        "With no governor the plant starves, surges and chokes.",
        IntStream.range(0, lab.spec.constraintCount())
            .allMatch(i -> lab.spec.constraints().get(i).isViolatedBy(none.peak(i))));
  }

  private Row describe(Case dataset) {
    Model model = fitted(dataset).model();
    Model ofCommands =
        Collections.min(
            asInThePaper(dataset), Comparator.comparingDouble(data(dataset)::validationGapA));
    return new Row()
        .with("dataset", dataset.key())
        .with("samples", data(dataset).samples())
        .with("active_samples", data(dataset).activeSamples())
        .with("hidden_units", dataset.hiddenUnits)
        .with("rmse_a", data(dataset).gapA(model))
        .with("paper_rmse_a", dataset.paperRmseA)
        .with("active_rmse_a", data(dataset).activeGapA(model))
        .with("unseen_rmse_a", unseen.activeGapA(model))
        .with("command_output_rmse_a", data(dataset).gapA(ofCommands))
        .with("command_output_unseen_rmse_a", unseen.activeGapA(ofCommands));
  }
}
