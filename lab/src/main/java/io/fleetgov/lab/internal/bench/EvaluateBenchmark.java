package io.fleetgov.lab.internal.bench;

import io.fleetgov.avro.ModelRecord;
import io.fleetgov.core.Dynamics;
import io.fleetgov.core.Plant;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.Text;
import io.fleetgov.core.internal.textbook.PrgGovernor;
import io.fleetgov.core.internal.textbook.PrgSearch;
import io.fleetgov.schemas.internal.format.Columns;
import io.fleetgov.schemas.internal.format.JsonFiles;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The {@code evaluate} command in a JVM of its own, against the textbook PRG on the same log. */
final class EvaluateBenchmark {
  /** The textbook PRG would take a minute over the whole log, so it gets one row in this many. */
  private static final int TEXTBOOK_STRIDE = 12;

  private static final Duration PATIENCE = Duration.ofMinutes(10);

  private final Workload workload;
  private final Path log;
  private final Path modelFile;
  private final Path out;
  private final Path messages;

  EvaluateBenchmark(Workload workload, Path scratch) {
    this.workload = workload;
    log = scratch.resolve("log.csv");
    modelFile = scratch.resolve("model.json");
    out = scratch.resolve("evaluated.csv");
    messages = scratch.resolve("messages.txt");
  }

  void run(EvaluateCommandLine commandLine, ModelRecord model, Results results)
      throws IOException, InterruptedException {
    List<Sample> samples = workload.allSamples();
    writeLog(samples);
    JsonFiles.write(modelFile, model);
    double textbookS = textbookS(samples);
    double evaluateS = evaluateS(commandLine.of(log, modelFile, out));
    try (Stream<String> lines = Files.lines(out)) {
      results.count("evaluate_rows", lines.count() - 1);
    }
    results.measure("evaluate_s", evaluateS);
    results.measure("evaluate_textbook_prg_s", textbookS);
    results.measure("evaluate_speedup", textbookS / evaluateS);
  }

  /** With every column that {@code simulate} writes. */
  private void writeLog(List<Sample> samples) throws IOException {
    PlantSpec spec = workload.plant().spec();
    Dynamics dynamics = workload.plant().newDynamics();
    double[] constraints = new double[spec.constraintCount()];
    try (Writer csv = Files.newBufferedWriter(log)) {
      csv.write(
          Text.format(
              "vehicle_id,time_s,%s,command_a,%s\n",
              String.join(",", spec.featureNames()), String.join(",", spec.constraintNames())));
      for (Sample sample : samples) {
        dynamics.constraints(Columns.toArray(sample.state()), sample.appliedA(), constraints);
        List<Object> cells = new ArrayList<>(List.of(sample.vehicleId(), sample.timeS()));
        cells.addAll(sample.state());
        Collections.addAll(cells, sample.previousA(), sample.demandA(), sample.appliedA());
        cells.addAll(Columns.toList(constraints));
        csv.write(cells.stream().map(String::valueOf).collect(Collectors.joining(",", "", "\n")));
      }
    }
  }

  private double textbookS(List<Sample> samples) {
    Plant plant = workload.plant();
    List<Sample> share =
        IntStream.range(0, samples.size() / TEXTBOOK_STRIDE)
            .mapToObj(i -> samples.get(i * TEXTBOOK_STRIDE))
            .toList();
    Stopwatch prg = new Stopwatch(plant.spec(), new PrgGovernor(plant, PrgSearch.PAPER_ITERATIONS));
    Sample.batches(plant.spec(), share, Workload.BATCH_SAMPLES).forEach(prg::decideNs);
    return prg.usPerSample() * samples.size() / 1e6;
  }

  private double evaluateS(List<String> command) throws IOException, InterruptedException {
    long startNs = System.nanoTime();
    Process process =
        new ProcessBuilder(command)
            .redirectErrorStream(true)
            .redirectOutput(messages.toFile())
            .start();
    try {
      if (!process.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS) || process.exitValue() != 0) {
        throw new IllegalStateException("evaluate failed: " + Files.readString(messages));
      }
      return (System.nanoTime() - startNs) / 1e9;
    } finally {
      process.destroyForcibly();
    }
  }
}
