package io.fleetgov.lab.internal.study;

import io.fleetgov.core.Governors;
import io.fleetgov.core.Model;
import io.fleetgov.core.internal.airpath.AirPathDynamics;
import io.fleetgov.core.internal.loop.RunSummary;
import io.fleetgov.core.internal.textbook.PrgSearch;
import io.fleetgov.core.internal.tuning.Tuning;
import io.fleetgov.fleet.internal.release.ModelRecords;
import io.fleetgov.trainer.internal.SimulatedData;
import io.fleetgov.trainer.internal.weka.Learner;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Mbar against Rbar (Tables II and III), and the paper's remarks. */
final class Tunings {

  private record Key(Case dataset, Tuning tuning) {}

  private record Tuned(Model model, RunSummary run) {}

  private final Lab lab;
  private final Networks networks;
  private final Map<Key, Tuned> tuned;

  Tunings(Lab lab, Networks networks) {
    this.lab = lab;
    this.networks = networks;
    tuned =
        Stream.concat(compared().stream(), Stream.of(new Key(Case.LIMITED, Tuning.MBAR)))
            .parallel()
            .collect(Collectors.toMap(key -> key, this::tune));
  }

  /** With its tuned Mbar. */
  Model model(Case dataset) {
    return get(dataset, Tuning.MBAR).model;
  }

  void report() {
    lab.notebook.table("tuning", compared().stream().map(this::describe).toList());
    List<Case> cases = List.of(Case.COMPREHENSIVE, Case.PARTIAL);
    lab.notebook.finding(
        "tunings_hold",
        "With either tuning, the MNN-RG has no violation on the tuning profile.",
        compared().stream().allMatch(key -> get(key.dataset, key.tuning).run.violations() == 0));
    lab.notebook.finding(
        "rbar_more_conservative",
        "Rbar is the more conservative, with both networks.",
        cases.stream()
            .allMatch(
                each ->
                    rmseA(each, Tuning.RBAR) > rmseA(each, Tuning.MBAR)
                        && get(each, Tuning.RBAR).run.lagRms()
                            > get(each, Tuning.MBAR).run.lagRms()));
    lab.notebook.finding(
        "mbar_tracks",
        "With Mbar, the RMSE is at most the paper's, with both networks.",
        cases.stream()
            .allMatch(each -> rmseA(each, Tuning.MBAR) <= each.paper(Tuning.MBAR).rmseA()));

    reportRemarks();
  }

  private static List<Key> compared() {
    return Stream.of(Case.COMPREHENSIVE, Case.PARTIAL)
        .flatMap(each -> Stream.of(Tuning.values()).map(tuning -> new Key(each, tuning)))
        .toList();
  }

  private Tuned tune(Key key) {
    SimulatedData.Fitted fit = networks.fitted(key.dataset);
    String name = key.dataset.key() + "-" + key.tuning.name().toLowerCase(Locale.ROOT);
    Model model = tune(key.tuning, fit.model(), name);
    keep(name, model, fit);
    return new Tuned(model, lab.record(name, Governors.mnn(lab.plant, model), lab.tuningProfile));
  }

  private Model tune(Tuning tuning, Model model, String name) {
    lab.requireRunning();
    return tuning
        .on(lab.plant, List.of(lab.tuningProfile))
        .tune(model)
        .orElseThrow(
            () ->
                new IllegalStateException(
                    "no " + tuning.symbol() + " keeps " + name + " safe on the tuning profile"));
  }

  private void keep(String name, Model model, SimulatedData.Fitted fit) {
    lab.notebook.keep(
        name,
        ModelRecords.describe(model, lab.spec)
            .setVersion(1)
            .setCreated(Instant.now())
            .setTraining(fit.training())
            .build());
  }

  /** Each on the comprehensive dataset, with an Mbar tuned for it. */
  private void reportRemarks() {
    SimulatedData.Fitted network = networks.fitted(Case.COMPREHENSIVE);
    SimulatedData.Fitted deep =
        networks.fit(
            Case.COMPREHENSIVE, Learner.LEVENBERG_MARQUARDT, List.of(6, 4), List.of(1, 2, 3, 4));
    SimulatedData.Fitted process =
        networks.fit(Case.COMPREHENSIVE, Learner.GAUSSIAN_PROCESS, List.of(), List.of(1, 2));
    lab.notebook.table(
        "variants",
        Stream.<Supplier<Row>>of(
                () -> variant("one-layer", network, model(Case.COMPREHENSIVE)),
                () -> variant("bisection", network, PrgSearch.PAPER_ITERATIONS),
                () -> variant("two-layers", deep, 0),
                () -> variant("gaussian-process", process, 0))
            .parallel()
            .map(Supplier::get)
            .toList());
  }

  private Row variant(String name, SimulatedData.Fitted fit, int bisectionSteps) {
    return variant(
        name, fit, tune(Tuning.MBAR, fit.model().withBisectionSteps(bisectionSteps), name));
  }

  private Row variant(String name, SimulatedData.Fitted fit, Model model) {
    keep(name, model, fit);
    return new Row()
        .with("variant", name)
        .with("active_rmse_a", networks.data(Case.COMPREHENSIVE).activeGapA(model))
        .with("unseen_rmse_a", networks.unseen.activeGapA(model))
        .with("starvation_bound", model.mbar()[AirPathDynamics.STARVATION])
        .with("surge_bound", model.mbar()[AirPathDynamics.SURGE])
        .withAll(
            lab.outcome(
                lab.drive(Governors.mnn(lab.plant, model), lab.tuningProfile), networks.exact));
  }

  private Row describe(Key key) {
    Tuned result = get(key.dataset, key.tuning);
    Case.Tuned paper = key.dataset.paper(key.tuning);
    return new Row()
        .with("dataset", key.dataset.key())
        .with("tuning", key.tuning.symbol())
        .withAll(bounds(result.model, paper.starvation(), paper.surge()))
        .with("paper_rmse_a", paper.rmseA())
        .withAll(lab.outcome(result.run, networks.exact));
  }

  static Row bounds(Model model, double paperStarvation, double paperSurge) {
    double[] bounds = Tuning.of(model).bounds(model);
    return new Row()
        .with("starvation_bound", bounds[AirPathDynamics.STARVATION])
        .with("paper_starvation_bound", paperStarvation)
        .with("surge_bound", bounds[AirPathDynamics.SURGE])
        .with("paper_surge_bound", paperSurge);
  }

  private double rmseA(Case dataset, Tuning tuning) {
    return get(dataset, tuning).run.rmseAgainst(networks.exact);
  }

  private Tuned get(Case dataset, Tuning tuning) {
    return Objects.requireNonNull(tuned.get(new Key(dataset, tuning)));
  }
}
