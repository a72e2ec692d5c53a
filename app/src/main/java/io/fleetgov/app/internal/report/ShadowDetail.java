package io.fleetgov.app.internal.report;

import io.fleetgov.avro.DecisionFrame;
import io.fleetgov.avro.Release;
import io.fleetgov.core.Plant;
import io.fleetgov.core.PlantSpec;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.function.Function;

/**
 * All that a report says beyond its sums: comparisons, vehicles, windows, episodes and adoption.
 */
final class ShadowDetail {
  final Adoption adoption = new Adoption();

  private final Duration window;
  private final Comparisons comparisons;
  private final Breakdown<String> vehicles;
  private final Breakdown<Instant> windows;
  private final Episodes episodes;

  private final PlantFit fit;

  ShadowDetail(Plant whole, Duration window) {
    PlantSpec plant = whole.spec();
    fit = new PlantFit(whole);
    this.window = window;
    comparisons = new Comparisons(plant);
    vehicles = new Breakdown<>(plant);
    windows = new Breakdown<>(plant);
    episodes = new Episodes(plant);
  }

  void add(DecisionFrame frame, Instant decidedAt) {
    Instant start =
        decidedAt.minusMillis(Math.floorMod(decidedAt.toEpochMilli(), window.toMillis()));
    adoption.add(frame, decidedAt, start);
    comparisons.add(frame);
    vehicles.add(frame.getVehicleId(), frame);
    windows.add(start, frame);
    episodes.add(frame);
    fit.add(frame);
  }

  Figures figures(List<Release> releases) {
    Function<String, Figures> byId = id -> new Figures().with("vehicle_id", id);
    Function<Instant, Figures> byStart = start -> new Figures().with("start", start);
    return new Figures()
        .with("window_s", window.toMillis() / 1e3)
        .withRows("comparisons", comparisons.figures())
        .withRows("vehicles", vehicles.ofModels(byId))
        .withRows("prediction_errors", fit.figures())
        .withRows("windows", windows.ofModels(byStart))
        .withRows("applied_by_vehicle", vehicles.ofApplied(byId))
        .withRows("applied_by_window", windows.ofApplied(byStart))
        .withRows("episodes", episodes.figures())
        .withRows("adoption_by_vehicle", adoption.byVehicle(releases))
        .withRows("adoption_by_window", adoption.overTime(releases));
  }
}
