package io.fleetgov.lab.internal.study;

import io.fleetgov.core.DecisionBatch;
import io.fleetgov.core.Governor;
import io.fleetgov.core.Governors;
import io.fleetgov.core.Model;
import io.fleetgov.core.Plant;
import io.fleetgov.core.SampleBatch;
import io.fleetgov.core.Status;
import io.fleetgov.core.internal.loop.ClosedLoop;
import io.fleetgov.core.internal.loop.RunSummary;
import io.fleetgov.core.internal.profile.DemandProfile;
import io.fleetgov.core.internal.profile.Profiles;
import io.fleetgov.core.internal.textbook.GuardedGovernor;
import io.fleetgov.core.internal.textbook.MnnGovernor;
import io.fleetgov.core.internal.textbook.PrgGovernor;
import io.fleetgov.core.internal.textbook.PrgSearch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Execution times by the paper's method (Table IV): each sample alone, ten times over, counted at
 * its quickest. Nothing else may run meanwhile.
 */
final class Timing {
  private static final int REPEATS = 10;
  private static final double TIMED_S = 60;
  private static final List<Integer> ITERATIONS = List.of(1, 2, 3, 4, 6, 8, 10, 12, 15, 20);

  /** Of the tuning profile's active samples, one in so many is timed for each L. */
  private static final int STRIDE = 8;

  private final Lab lab;
  private final Plant plant;
  private final Tunings tunings;

  Timing(Lab lab, Tunings tunings) {
    this.lab = lab;
    this.tunings = tunings;
    plant = lab.plant;
  }

  void reportTable(DemandProfile cycle) {
    DemandProfile timed = Profiles.cut(cycle, TIMED_S);
    Model network = tunings.model(Case.COMPREHENSIVE);
    Model partial = tunings.model(Case.PARTIAL);
    Model bisecting = partial.withBisectionSteps(PrgSearch.PAPER_ITERATIONS);
    lab.notebook.table(
        "execution_times",
        List.of(
            time("nn", Governors.nn(plant, network), Governors.nn(plant, network), timed)
                .withAll(paper(1.82, 3.1, true)),
            time(
                    "prg",
                    new PrgGovernor(plant, PrgSearch.PAPER_ITERATIONS),
                    Governors.prg(plant),
                    timed)
                .withAll(paper(7.68, 22.9, false)),
            time(
                    "mnn, bisection",
                    new MnnGovernor(plant, bisecting),
                    Governors.mnn(plant, bisecting),
                    timed)
                .withAll(paper(4.19, 5.8, false)),
            time(
                "mnn, exact",
                new MnnGovernor(plant, partial),
                Governors.mnn(plant, partial),
                timed),
            time(
                "guarded",
                new GuardedGovernor(plant, partial),
                Governors.guarded(plant, partial),
                timed)));
  }

  void reportByIterations() {
    List<SampleBatch> driven = new ArrayList<>();
    lab.drive(
        new ClosedLoop(plant, Governors.prg(plant), lab.tuningProfile),
        loop -> {
          if (loop.decision().status()[0] != Status.STEADY) {
            driven.add(copyOf(loop.sample()));
          }
        });
    List<SampleBatch> samples =
        IntStream.range(0, driven.size())
            .filter(i -> i % STRIDE == 0)
            .mapToObj(driven::get)
            .toList();
    List<Row> rows = new ArrayList<>();
    for (int iterations : ITERATIONS) {
      Model model = tunings.model(Case.PARTIAL).withBisectionSteps(iterations);
      rows.add(
          new Row()
              .with("iterations", iterations)
              .with(
                  "textbook_prg_worst_ms",
                  timesMs(new PrgGovernor(plant, iterations), samples).getMax())
              .with(
                  "textbook_mnn_worst_ms", timesMs(new MnnGovernor(plant, model), samples).getMax())
              .with(
                  "tuned_prg_worst_ms", timesMs(Governors.prg(plant, iterations), samples).getMax())
              .with("tuned_mnn_worst_ms", timesMs(Governors.mnn(plant, model), samples).getMax()));
    }
    lab.notebook.table("time_by_iterations", rows);
  }

  private Row time(String name, Governor textbook, Governor fast, DemandProfile profile) {
    List<SampleBatch> samples = new ArrayList<>();
    RunSummary run =
        lab.drive(new ClosedLoop(plant, fast, profile), loop -> samples.add(copyOf(loop.sample())));
    DoubleSummaryStatistics plain = timesMs(textbook, samples);
    DoubleSummaryStatistics quick = timesMs(fast, samples);
    return new Row()
        .with("governor", name)
        .with("samples", run.samples())
        .with("active_samples", run.decisions())
        .with("textbook_mean_ms", plain.getAverage())
        .with("textbook_worst_ms", plain.getMax())
        .with("tuned_mean_ms", quick.getAverage())
        .with("tuned_worst_ms", quick.getMax())
        .with("violations", run.violations());
  }

  private static Row paper(double meanMs, double worstMs, boolean violates) {
    return new Row()
        .with("paper_mean_ms", meanMs)
        .with("paper_worst_ms", worstMs)
        .with("paper_violates", violates);
  }

  private DoubleSummaryStatistics timesMs(Governor governor, List<SampleBatch> samples) {
    DecisionBatch decision = new DecisionBatch(lab.spec, 1);
    double[] leastMs = new double[samples.size()];
    Arrays.fill(leastMs, Double.POSITIVE_INFINITY);
    for (int repeat = 0; repeat < REPEATS; repeat++) {
      lab.requireRunning();
      for (int i = 0; i < leastMs.length; i++) {
        long startNs = System.nanoTime();
        governor.decide(samples.get(i), decision);
        leastMs[i] = Math.min(leastMs[i], (System.nanoTime() - startNs) / 1e6);
      }
    }
    return Arrays.stream(leastMs).summaryStatistics();
  }

  private SampleBatch copyOf(SampleBatch sample) {
    double[] state = new double[lab.spec.stateCount()];
    sample.copyState(0, state);
    SampleBatch copy = new SampleBatch(lab.spec, 1);
    copy.set(0, state, sample.previous()[0], sample.demand()[0]);
    return copy;
  }
}
