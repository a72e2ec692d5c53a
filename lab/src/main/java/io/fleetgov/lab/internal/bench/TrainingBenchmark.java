package io.fleetgov.lab.internal.bench;

import io.fleetgov.avro.DatasetRow;
import io.fleetgov.avro.DatasetSnapshot;
import io.fleetgov.avro.DemandRecording;
import io.fleetgov.avro.ModelRecord;
import io.fleetgov.avro.Split;
import io.fleetgov.core.DecisionBatch;
import io.fleetgov.core.Governors;
import io.fleetgov.core.Model;
import io.fleetgov.core.Plant;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.Budget;
import io.fleetgov.core.internal.profile.DemandProfile;
import io.fleetgov.core.internal.profile.Driving;
import io.fleetgov.core.internal.profile.LoadFollowing;
import io.fleetgov.core.internal.tuning.Tuning;
import io.fleetgov.dataset.internal.DatasetFolder;
import io.fleetgov.fleet.internal.release.Lineup;
import io.fleetgov.fleet.internal.release.ModelRecords;
import io.fleetgov.lab.internal.Rehearsal;
import io.fleetgov.producers.internal.fleet.FleetProfiles;
import io.fleetgov.trainer.internal.NetworkSearch;
import io.fleetgov.trainer.internal.Recipe;
import io.fleetgov.trainer.internal.Trainer;
import io.fleetgov.trainer.internal.Verdict;
import io.fleetgov.trainer.internal.weka.Learner;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** One round of the trainer, with its default search, on the paper's number of rows. */
public record TrainingBenchmark(ModelRecord record, Model model, long rows, double seconds) {
  private static final int ROWS = Rehearsal.IS_ON ? 4_000 : 16_200;

  private static final NetworkSearch ONE_FIT =
      new NetworkSearch(List.of(Learner.LEVENBERG_MARQUARDT), List.of(List.of(6)), List.of(1));

  /** Labels generated driving that no other benchmark uses, and times the round on it. */
  public static TrainingBenchmark run(Plant plant, Path scratch, BooleanSupplier stopped) {
    List<DatasetRow> rows = new ArrayList<>(label(plant, Split.TRAIN, ROWS * 70 / 100, 11));
    rows.addAll(label(plant, Split.VALIDATION, ROWS * 15 / 100, 12));
    rows.addAll(label(plant, Split.TEST, ROWS * 15 / 100, 13));
    DatasetFolder folder = new DatasetFolder(scratch);
    DatasetSnapshot snapshot =
        folder.write(
            1,
            new DatasetFolder.Contents(rows, recordings(plant.spec()), ROWS),
            plant.spec(),
            new DatasetFolder.Progress("none", List.of(), 0, ROWS));

    long startNs = System.nanoTime();
    Verdict verdict =
        new Trainer(
                plant,
                Rehearsal.IS_ON ? new Recipe(ONE_FIT, Tuning.MBAR, 0) : Recipe.DEFAULT,
                Budget.NONE)
            .challenge(() -> Lineup.baseline(plant.spec()), folder, snapshot, stopped);
    double seconds = (System.nanoTime() - startNs) / 1e9;

    ModelRecord.Builder candidate = verdict.candidate();
    if (candidate == null) {
      throw new IllegalStateException("the trainer made no model: " + verdict.reason());
    }
    ModelRecord record = candidate.setVersion(1).build();
    return new TrainingBenchmark(
        record, ModelRecords.toModel(record, plant.spec()), rows.size(), seconds);
  }

  /** Ten seconds of steps each, which is as much as a round tunes on. */
  private static List<DemandRecording> recordings(PlantSpec plant) {
    List<Double> timesS = IntStream.range(0, 1_000).mapToObj(i -> i * plant.stepS()).toList();
    return LongStream.of(14, 15, 16)
        .mapToObj(seed -> Driving.STEPS.generate(seed, 10, LoadFollowing.DEFAULT, plant.window()))
        .map(
            steps ->
                DemandRecording.newBuilder()
                    .setVehicleId("recorded")
                    .setTripId("steps")
                    .setFirstSequence(0)
                    .setLabelledMs(0)
                    .setTimeS(timesS)
                    .setDemandA(timesS.stream().map(steps::demandAt).toList())
                    .build())
        .toList();
  }

  /** Rows taken evenly from a drive that has several times as many. */
  private static List<DatasetRow> label(Plant plant, Split split, int count, long seed) {
    PlantSpec spec = plant.spec();
    List<DemandProfile> profiles =
        FleetProfiles.generated(12, seed, LoadFollowing.DEFAULT, spec.window());
    List<Sample> active =
        Tape.record(plant, profiles, count * spec.stepS() / 2).stream()
            .flatMap(tape -> tape.samples(spec))
            .filter(Sample::isActive)
            .toList();
    List<Sample> kept =
        IntStream.range(0, count)
            .mapToObj(i -> active.get((int) ((long) i * active.size() / count)))
            .toList();
    DecisionBatch labels = new DecisionBatch(spec, count);
    Governors.prg(plant).decide(Sample.batches(spec, kept, count).get(0), labels);
    return IntStream.range(0, count)
        .mapToObj(i -> row(kept.get(i), i, split, labels.command()[i]))
        .toList();
  }

  private static DatasetRow row(Sample sample, long sequence, Split split, double labelA) {
    return DatasetRow.newBuilder()
        .setVehicleId(sample.vehicleId())
        .setTripId(split.name())
        .setSequence(sequence)
        .setSplit(split)
        .setTimeS(sample.timeS())
        .setState(sample.state())
        .setPreviousA(sample.previousA())
        .setDemandA(sample.demandA())
        .setNominalA(sample.previousA())
        .setLabelA(labelA)
        .build();
  }

  void report(Results results) {
    results.count("training_rows", rows);
    results.measure("training_s", seconds);
  }
}
