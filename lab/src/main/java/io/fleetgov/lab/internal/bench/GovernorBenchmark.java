package io.fleetgov.lab.internal.bench;

import com.sun.management.ThreadMXBean;
import io.fleetgov.core.Governors;
import io.fleetgov.core.Model;
import io.fleetgov.core.Plant;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.SampleBatch;
import io.fleetgov.core.internal.Budget;
import io.fleetgov.core.internal.loop.Shadow;
import io.fleetgov.core.internal.textbook.MnnGovernor;
import io.fleetgov.core.internal.textbook.PrgGovernor;
import io.fleetgov.core.internal.textbook.PrgSearch;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;

/**
 * The textbook and the fast governors on the same samples. They take turns batch by batch, so that
 * a busy spell of the machine slows them alike.
 */
final class GovernorBenchmark {
  private static final int PASSES = 2;
  private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

  private final Workload workload;
  private final List<SampleBatch> batches;
  private final List<SampleBatch> singles;
  private final Stopwatch textbookPrg;
  private final Stopwatch textbookMnn;
  private final Stopwatch label;
  private final Stopwatch guarded;
  private final Stopwatch bounded;
  private final Stopwatch both;
  private final Stopwatch single;
  private final double[] singleUs;
  private final double[] singleCpuUs;
  private final double[] shadowLabelsA = new double[Workload.BATCH_SAMPLES];
  private long singleBytes;
  private double labelGapSteps;

  GovernorBenchmark(Workload workload, List<Sample> mix, Model model) {
    this.workload = workload;
    Plant plant = workload.plant();
    PlantSpec spec = plant.spec();

    batches = Sample.batches(spec, mix, Workload.BATCH_SAMPLES);
    singles = Sample.batches(spec, mix, 1);
    singleUs = new double[PASSES * singles.size()];
    singleCpuUs = new double[singleUs.length];
    textbookPrg = new Stopwatch(spec, new PrgGovernor(plant, PrgSearch.PAPER_ITERATIONS));
    textbookMnn = new Stopwatch(spec, new MnnGovernor(plant, model));
    label = new Stopwatch(spec, Governors.prg(plant));
    guarded = new Stopwatch(spec, Governors.guarded(plant, model));
    bounded = new Stopwatch(spec, Governors.bounded(plant, model));
    single = new Stopwatch(spec, Governors.guarded(plant, model));
    Shadow shadow = new Shadow(plant, model, Budget.NONE);

    both =
        new Stopwatch(
            spec, (samples, decisions) -> shadow.evaluate(samples, decisions, shadowLabelsA));
  }

  void run(Results results) {
    pass(0);
    Stream.of(textbookPrg, textbookMnn, label, guarded, bounded, both, single)
        .forEach(Stopwatch::reset);
    singleBytes = 0;
    for (int pass = 0; pass < PASSES; pass++) {
      pass(pass);
    }
    results.count("mix_samples", singles.size());
    results.measure("textbook_prg_us", textbookPrg.usPerSample());
    results.measure("textbook_mnn_us", textbookMnn.usPerSample());
    results.measure("label_us", label.usPerSample());
    results.measure("guarded_us", guarded.usPerSample());
    results.measure("bounded_us", bounded.usPerSample());
    results.measure("guarded_and_label_us", both.usPerSample());
    results.measure("single_us", single.usPerSample());
    results.measure("single_p999_us", StatUtils.percentile(singleUs, 99.9));
    results.measure("single_cpu_p999_us", StatUtils.percentile(singleCpuUs, 99.9));
    results.count("single_bytes", singleBytes);
    results.measure("label_speedup", textbookPrg.usPerSample() / label.usPerSample());
    results.measure("guarded_speedup", textbookMnn.usPerSample() / guarded.usPerSample());
    results.measure("single_speedup", textbookMnn.usPerSample() / single.usPerSample());
    results.measure("label_gap_bisection_steps", labelGapSteps);
    results.measure("shadowed_model_us_per_sample", shadowedModelUs());
  }

  private void pass(int pass) {
    int next = 0;
    for (SampleBatch batch : batches) {
      for (Stopwatch governor : List.of(textbookPrg, textbookMnn, label, guarded, bounded, both)) {
        governor.decideNs(batch);
      }
      compareLabels(batch, label.decisions.command());
      compareLabels(batch, shadowLabelsA);
      long beforeBytes = THREADS.getCurrentThreadAllocatedBytes();
      for (int i = 0; i < batch.size(); i++, next++) {
        int timing = pass * singles.size() + next;
        long cpuBeforeNs = THREADS.getCurrentThreadCpuTime();
        singleUs[timing] = single.decideNs(singles.get(next)) / 1e3;
        singleCpuUs[timing] = (THREADS.getCurrentThreadCpuTime() - cpuBeforeNs) / 1e3;
      }
      singleBytes += THREADS.getCurrentThreadAllocatedBytes() - beforeBytes;
    }
  }

  private void compareLabels(SampleBatch batch, double[] labelsA) {
    for (int i = 0; i < batch.size(); i++) {
      double stepA =
          Math.scalb(batch.demand()[i] - batch.previous()[i], 1 - PrgSearch.PAPER_ITERATIONS);
      double gapA = labelsA[i] - textbookPrg.decisions.command()[i];
      labelGapSteps = Math.max(labelGapSteps, Math.abs(gapA / stepA));
    }
  }

  /**
   * One more model's governor, on the pipeline's frames as they come, the steady samples among
   * them.
   */
  private double shadowedModelUs() {
    guarded.reset();
    Sample.batches(
            workload.plant().spec(),
            workload.samples(workload.cycleTapes()),
            Workload.BATCH_SAMPLES)
        .forEach(guarded::decideNs);
    return guarded.usPerSample();
  }
}
