package io.fleetgov.app.internal.report;

import io.fleetgov.core.Interval;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.Rms;
import io.fleetgov.fleet.internal.summary.Comparison;
import io.fleetgov.fleet.internal.summary.FleetHistory;
import io.fleetgov.fleet.internal.summary.Performance;
import io.fleetgov.fleet.internal.summary.Summary;
import io.fleetgov.fleet.internal.summary.WindowBands;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/** Words each candidate, and the baseline, beside the model in service on the very same samples. */
final class Comparisons {
  private static final int WORST_VEHICLES = 10;

  private Comparisons() {}

  static List<Figures> of(FleetHistory history, PlantSpec plant) {
    SummaryFigures figures = new SummaryFigures(plant);
    Summary total = history.total();
    Map<Comparison.Pair, SortedMap<String, Comparison>> byVehicle = history.comparisonsByVehicle();
    List<Figures> rows = new ArrayList<>();
    total
        .comparisons()
        .forEach(
            (pair, both) ->
                rows.add(
                    new Figures()
                        .with("version", pair.version())
                        .with("in_service_version", pair.inService())
                        .withAll(SummaryFigures.share(both.own(), total.decidedDuring(pair)))
                        .with("model", figures.ofModel(both.own()))
                        .with("in_service", figures.ofModel(both.inService()))
                        .withRows(
                            "regions",
                            history.fleet.regions.of(pair).stream()
                                .map(
                                    row ->
                                        region(row.region().band(), row.region().rising(), plant)
                                            .withAll(
                                                brief(
                                                    row.own().gap,
                                                    row.inService().gap,
                                                    row.own().violations(),
                                                    row.inService().violations())))
                                .toList())
                        .withRows(
                            "worst_vehicles",
                            worstVehicles(byVehicle.getOrDefault(pair, new TreeMap<>())))));
    return rows;
  }

  static Figures region(int band, boolean rising, PlantSpec plant) {
    Interval range = WindowBands.rangeOf(band, plant.window());
    return new Figures()
        .with("from_a", range.min())
        .with("to_a", range.max())
        .with("demand", rising ? "rising" : "falling");
  }

  private static List<Figures> worstVehicles(Map<String, Comparison> vehicles) {
    return vehicles.entrySet().stream()
        .filter(vehicle -> vehicle.getValue().own().activeSamples() > 0)
        .sorted(Map.Entry.comparingByValue(Comparator.comparingDouble(Comparison::gainA)))
        .limit(WORST_VEHICLES)
        .map(
            vehicle -> {
              Performance own = vehicle.getValue().own();
              Performance inService = vehicle.getValue().inService();
              return new Figures()
                  .with("vehicle_id", vehicle.getKey())
                  .withAll(
                      brief(
                          own.proposalGap,
                          inService.proposalGap,
                          own.violations(),
                          inService.violations()));
            })
        .toList();
  }

  private static Figures brief(
      Rms gap, Rms gapInService, long violations, long violationsInService) {
    return new Figures()
        .with("active_samples", gap.count())
        .with("proposal_rmse_a", gap.value())
        .with("in_service_rmse_a", gapInService.value())
        .with("violations", violations)
        .with("in_service_violations", violationsInService);
  }
}
