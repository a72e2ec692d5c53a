package io.fleetgov.lab.internal.bench;

import io.fleetgov.core.Plant;
import io.fleetgov.core.internal.airpath.AirPathKernels;
import io.fleetgov.core.internal.profile.DemandProfile;
import io.fleetgov.infra.internal.EmbeddedBroker;
import io.fleetgov.schemas.internal.files.Folders;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs every benchmark in turn, in a temporary folder. */
public final class Bench {
  private static final Logger LOG = LoggerFactory.getLogger(Bench.class);

  private Bench() {}

  /**
   * Takes the measurements.
   *
   * @param ownPlant a plug-in plant whose label is timed too
   * @param cycles the drive cycles to use; with none, driving is generated
   */
  public static Results run(
      Plant plant,
      @Nullable Plant ownPlant,
      List<DemandProfile> cycles,
      EvaluateCommandLine evaluate,
      BooleanSupplier stopped)
      throws IOException, InterruptedException {
    Path scratch = Files.createTempDirectory("fleetgov-bench");
    try {
      Results results = new Results();
      results.count("cores", Runtime.getRuntime().availableProcessors());
      results.count("vector_width", AirPathKernels.vectorWidth());
      begin("recording the driving", stopped);
      Workload workload = Workload.record(plant, cycles);
      List<Sample> mix = workload.mix();
      begin("training a model", stopped);
      TrainingBenchmark training =
          TrainingBenchmark.run(plant, scratch.resolve("training"), stopped);
      training.report(results);
      begin("timing the governors", stopped);
      new GovernorBenchmark(workload, mix, training.model()).run(results);
      WorstCaseBenchmark.run(plant, mix, training.model(), results);
      if (ownPlant != null) {
        OwnPlantBenchmark.run(ownPlant, results);
      }
      begin("timing evaluate", stopped);
      new EvaluateBenchmark(workload, scratch).run(evaluate, training.record(), results);
      begin("starting a Kafka broker on loopback", stopped);
      try (EmbeddedBroker broker = new EmbeddedBroker(scratch.resolve("broker"), 0);
          Rig rig =
              new Rig(
                  broker.cluster(), plant, training.record(), scratch.resolve("state"), stopped)) {
        rig.awaitStart();
        begin("driving fleets of growing size", stopped);
        new ScalingBenchmark(rig, workload, training.model())
            .run(scratch.resolve("dataset"), results);
        begin("timing the pipeline", stopped);
        new PipelineBenchmark(rig, workload).run(results);
      }
      begin("feeding the readers a large fleet's output", stopped);
      new ReadersBenchmark(workload, scratch.resolve("readers"), stopped)
          .run(training.record(), results);
      return results;
    } finally {
      Folders.deleteQuietly(scratch);
    }
  }

  private static void begin(String stage, BooleanSupplier stopped) {
    requireNot(stopped);
    LOG.info(stage);
  }

  static void requireNot(BooleanSupplier stopped) {
    if (stopped.getAsBoolean()) {
      throw new CancellationException("the benchmark was stopped");
    }
  }
}
