package io.fleetgov.app.internal.dashboard;

import io.fleetgov.app.internal.report.Adoption;
import io.fleetgov.app.internal.report.Figures;
import io.fleetgov.app.internal.report.ModelOverview;
import io.fleetgov.avro.DecisionStatus;
import io.fleetgov.avro.Release;
import io.fleetgov.fleet.internal.release.ModelCatalog;
import io.fleetgov.fleet.internal.release.Trust;
import io.fleetgov.fleet.internal.stages.Evidence;
import io.fleetgov.fleet.internal.summary.Performance;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The figures of the models' page. */
final class ModelsView {
  private ModelsView() {}

  static Figures of(RecentFleet fleet, ModelCatalog catalog, Trust trust, Evidence evidence) {
    Adoption adoption = new Adoption();
    fleet.vehicles.values().stream()
        .filter(vehicle -> vehicle.release() >= 0)
        .forEach(vehicle -> adoption.addLatest(vehicle.id, vehicle.release(), vehicle.lastSeen()));
    FleetSlot total = fleet.total();
    return new ModelOverview(catalog, trust, evidence, adoption)
        .list()
        .withRows("served", byVersion(total.served).toList())
        .withRows(
            "comparisons",
            total.comparisons.entrySet().stream()
                .map(
                    pair ->
                        new Figures()
                            .with("version", pair.getKey().version())
                            .with("in_service_version", pair.getKey().inService())
                            .with("model", describe(pair.getValue().own()))
                            .with("in_service", describe(pair.getValue().inService())))
                .toList())
        .withRows(
            "windows",
            fleet.slots.entrySet().stream()
                .flatMap(
                    slot ->
                        byVersion(slot.getValue().ran)
                            .map(row -> row.with("start", fleet.span.startOf(slot.getKey()))))
                .toList())
        .withRows(
            "adoption_by_window", adoptionOverTime(fleet, Adoption.byNumber(catalog.releases())));
  }

  private static Stream<Figures> byVersion(Map<Long, Performance> sums) {
    return sums.entrySet().stream()
        .map(
            model ->
                new Figures().with("version", model.getKey()).withAll(describe(model.getValue())));
  }

  private static Figures describe(Performance sums) {
    return new Figures()
        .with("active_samples", sums.activeSamples())
        .with("nominal_rmse_a", sums.nominalGap.value())
        .with("proposal_rmse_a", sums.proposalGap.value())
        .with("proposal_mean_a", sums.meanProposalGapA())
        .with("proposal_violations", sums.violations())
        .with("deep_violations", sums.deepViolations())
        .with("stalls", sums.stalls())
        .with("corrections", sums.count(DecisionStatus.CORRECTED));
  }

  private static List<Figures> adoptionOverTime(RecentFleet fleet, Map<Long, Release> known) {
    long first = fleet.span.first();
    Map<Long, long[]> vehiclesBySlot = new TreeMap<>();
    for (Vehicle vehicle : fleet.vehicles.values()) {
      long release = -1;
      long[] counts = new long[0];
      for (Vehicle.Slot slot : vehicle.slots()) {
        if (slot.release >= 0) {
          if (slot.release != release) {
            release = slot.release;
            counts =
                vehiclesBySlot.computeIfAbsent(
                    vehicle.versionUnder(release, known), fresh -> new long[Span.SLOTS]);
          }
          counts[(int) (slot.number - first)]++;
        }
      }
    }
    List<Figures> rows = new ArrayList<>();
    for (long slot : fleet.slots.keySet()) {
      vehiclesBySlot.forEach(
          (version, counts) -> {
            if (counts[(int) (slot - first)] > 0) {
              rows.add(
                  Adoption.withVersion(
                          new Figures().with("start", fleet.span.startOf(slot)), version)
                      .with("vehicles", counts[(int) (slot - first)]));
            }
          });
    }
    return rows;
  }
}
