package io.fleetgov.lab.internal.bench;

import io.fleetgov.core.Governors;
import io.fleetgov.core.Plant;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.SampleBatch;
import io.fleetgov.core.internal.profile.DemandProfile;
import io.fleetgov.core.internal.profile.Driving;
import io.fleetgov.core.internal.profile.Profiles;
import io.fleetgov.core.internal.textbook.PrgGovernor;
import io.fleetgov.core.internal.textbook.PrgSearch;
import io.fleetgov.core.internal.traits.PlantTraits;
import io.fleetgov.lab.internal.Rehearsal;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * The label of a plug-in plant, which has the early end but no kernel, against its textbook PRG.
 */
final class OwnPlantBenchmark {
  private static final int PASSES = Rehearsal.IS_ON ? 1 : 5;
  private static final double DRIVE_S = Rehearsal.IS_ON ? 10 : 100;

  private OwnPlantBenchmark() {}

  static void run(Plant plant, Results results) {
    PlantSpec spec = plant.spec();
    double slowness = PlantTraits.of(plant).slowness();
    List<DemandProfile> profiles =
        Stream.of(Driving.values())
            .map(kind -> Profiles.slowed(Workload.generate(plant, kind, 4), slowness))
            .toList();
    List<Sample> active =
        Tape.record(plant, profiles, slowness * DRIVE_S).stream()
            .flatMap(tape -> tape.samples(spec))
            .filter(Sample::isActive)
            .toList();
    List<SampleBatch> batches = Sample.batches(spec, active, Workload.BATCH_SAMPLES);
    Stopwatch textbook = new Stopwatch(spec, new PrgGovernor(plant, PrgSearch.PAPER_ITERATIONS));
    Stopwatch label = new Stopwatch(spec, Governors.prg(plant));
    long differing = 0;
    for (int pass = -1; pass < PASSES; pass++) {
      if (pass == 0) {
        textbook.reset();
        label.reset();
      }
      for (SampleBatch batch : batches) {
        textbook.decideNs(batch);
        label.decideNs(batch);
        differing += Arrays.equals(textbook.decisions.command(), label.decisions.command()) ? 0 : 1;
      }
    }
    results.measure("own_plant_textbook_prg_us", textbook.usPerSample());
    results.measure("own_plant_label_us", label.usPerSample());
    results.measure("own_plant_label_speedup", textbook.usPerSample() / label.usPerSample());
    results.count("own_plant_batches_differing", differing);
  }
}
