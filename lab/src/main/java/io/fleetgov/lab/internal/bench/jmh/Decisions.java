package io.fleetgov.lab.internal.bench.jmh;

import io.fleetgov.core.AirPathPlant;
import io.fleetgov.core.DecisionBatch;
import io.fleetgov.core.Governor;
import io.fleetgov.core.Governors;
import io.fleetgov.core.Model;
import io.fleetgov.core.Plant;
import io.fleetgov.core.SampleBatch;
import io.fleetgov.core.internal.Budget;
import io.fleetgov.core.internal.loop.Shadow;
import io.fleetgov.core.internal.textbook.MnnGovernor;
import io.fleetgov.core.internal.textbook.PrgGovernor;
import io.fleetgov.core.internal.textbook.PrgSearch;
import io.fleetgov.lab.internal.bench.Sample;
import io.fleetgov.lab.internal.bench.TrainingBenchmark;
import io.fleetgov.lab.internal.bench.Workload;
import io.fleetgov.schemas.internal.files.Folders;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/**
 * Microseconds for a sample with {@code r != v_prev}. A batched invocation covers the whole mix.
 */
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Warmup(iterations = 2, time = 2)
@Measurement(iterations = 5, time = 2)
@Fork(1)
@State(Scope.Thread)
public class Decisions {
  private final Plant plant = new AirPathPlant();
  private final List<Sample> mix = Workload.record(plant, List.of()).mix();
  private final List<SampleBatch> batches =
      Sample.batches(plant.spec(), mix, Workload.BATCH_SAMPLES);
  private final List<SampleBatch> singles = Sample.batches(plant.spec(), mix, 1);
  private final DecisionBatch decisions = new DecisionBatch(plant.spec(), Workload.BATCH_SAMPLES);
  private final double[] labels = new double[Workload.BATCH_SAMPLES];
  private final Model model = train(plant);
  private final Governor textbookPrg = new PrgGovernor(plant, PrgSearch.PAPER_ITERATIONS);
  private final Governor textbookMnn = new MnnGovernor(plant, model);
  private final Governor prg = Governors.prg(plant);
  private final Governor guarded = Governors.guarded(plant, model);
  private final Shadow shadow = new Shadow(plant, model, Budget.NONE);
  private int nextSingle;

  private static Model train(Plant plant) {
    try {
      Path scratch = Files.createTempDirectory("fleetgov-jmh");
      try {
        return TrainingBenchmark.run(plant, scratch, () -> false).model();
      } finally {
        Folders.deleteQuietly(scratch);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Benchmark
  @OperationsPerInvocation(Workload.MIX_SAMPLES)
  public double textbookPrg() {
    return decideAll(textbookPrg);
  }

  @Benchmark
  @OperationsPerInvocation(Workload.MIX_SAMPLES)
  public double textbookMnn() {
    return decideAll(textbookMnn);
  }

  @Benchmark
  @OperationsPerInvocation(Workload.MIX_SAMPLES)
  public double label() {
    return decideAll(prg);
  }

  @Benchmark
  @OperationsPerInvocation(Workload.MIX_SAMPLES)
  public double guarded() {
    return decideAll(guarded);
  }

  @Benchmark
  @OperationsPerInvocation(Workload.MIX_SAMPLES)
  public double guardedAndLabel() {
    return decideAll((samples, out) -> shadow.evaluate(samples, out, labels));
  }

  @Benchmark
  @BenchmarkMode({Mode.AverageTime, Mode.SampleTime})
  public double single() {
    nextSingle = (nextSingle + 1) % singles.size();
    guarded.decide(singles.get(nextSingle), decisions);
    return decisions.command()[0];
  }

  private double decideAll(Governor governor) {
    double sumA = 0;
    for (SampleBatch batch : batches) {
      governor.decide(batch, decisions);
      sumA += decisions.command()[0];
    }
    return sumA;
  }
}
