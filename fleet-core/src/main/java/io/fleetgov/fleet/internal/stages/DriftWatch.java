package io.fleetgov.fleet.internal.stages;

import io.fleetgov.core.PlantSpec;
import io.fleetgov.fleet.internal.summary.FleetSummary;
import io.fleetgov.fleet.internal.summary.Performance;
import io.fleetgov.fleet.internal.summary.VehicleSummary;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Notices when the nominal gap of the model in service rises above what it was tested at. */
public final class DriftWatch {
  /** The name of the score that a model's gap is held against. */
  public static final String TESTED_GAP = "test_nominal_rmse_a";

  /** The fewest active samples that one gap is taken over. */
  static final int WINDOW_SAMPLES = 5_000;

  /** The latest full window of a model. {@code labelledAt} is the time of its last sample. */
  public record Reading(long version, double gapA, double testedGapA, Instant labelledAt) {}

  private final PlantSpec plant;
  private Performance window;
  private long version;
  private double testedGapA = Double.NaN;
  private volatile @Nullable Reading latest;

  public DriftWatch(PlantSpec plant) {
    this.plant = plant;
    window = new Performance(plant);
  }

  /** Any thread may ask. It is empty for a model with no tested gap, and for no model. */
  public Optional<Reading> latest() {
    return Optional.ofNullable(latest);
  }

  public void watch(long newVersion, Map<String, Double> scores) {
    if (newVersion != version) {
      version = newVersion;
      testedGapA = scores.getOrDefault(TESTED_GAP, Double.NaN);
      window = new Performance(plant);
      latest = null;
    }
  }

  public void add(FleetSummary more) {
    if (Double.isNaN(testedGapA)) {
      return;
    }
    for (VehicleSummary vehicle : more.vehicles().values()) {
      vehicle.summary.parts().forEach(part -> part.of(version).ifPresent(window::addAll));
    }
    if (window.activeSamples() >= WINDOW_SAMPLES) {
      latest =
          new Reading(
              version, window.nominalGap.value(), testedGapA, Instant.ofEpochMilli(more.lastMs()));
      window = new Performance(plant);
    }
  }
}
