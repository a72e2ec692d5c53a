package io.fleetgov.lab.internal.bench;

import io.fleetgov.core.internal.airpath.AirPathKernels;
import java.util.List;

/** A floor or a ceiling for one of the {@link Results}, meant for two cores with vectors. */
public record Target(String name, boolean isFloor, double limit) {
  /** Eight doubles a vector are AVX-512, which newer processors have. */
  private static final boolean IS_WIDE = AirPathKernels.vectorWidth() >= 8;

  public static final List<Target> ALL =
      List.of(
          new Target("label_speedup", true, IS_WIDE ? 150 : 80),
          new Target("label_gap_bisection_steps", false, 0),
          new Target("guarded_speedup", true, 8),
          new Target("single_speedup", true, 10),
          new Target("single_p999_us", false, 1_000),
          new Target("single_bytes", false, 0),
          new Target("bounded_step_ratio", true, 3.5),
          new Target("bounded_worst_speedup", true, 6),
          new Target("own_plant_label_speedup", true, 3),
          new Target("pipeline_samples_per_s", true, IS_WIDE ? 250_000 : 100_000),
          new Target("readers_times_real_time", true, 1),
          new Target("evaluate_speedup", true, 5),
          new Target("ten_times_vehicles_time_ratio", false, 10),
          new Target("ten_times_duration_time_ratio", false, 10),
          // The broker's own heap settles by a few megabytes over its first minutes.
          new Target("ten_times_duration_heap_growth_mb", false, 5),
          // A row's compressed size varies with the driving.
          new Target("dataset_disk_ratio", false, 1.25),
          new Target("training_s", false, 30));

  public double measured(Results results) {
    return results.get(name);
  }

  public boolean isMet(Results results) {
    return isFloor ? measured(results) >= limit : measured(results) <= limit;
  }
}
