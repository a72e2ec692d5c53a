package io.fleetgov.app.internal.dashboard;

import io.fleetgov.app.internal.report.AdoptionFigures;
import io.fleetgov.app.internal.report.Figures;
import io.fleetgov.app.internal.report.ModelOverview;
import io.fleetgov.app.internal.report.SummaryFigures;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.fleet.internal.release.ModelCatalog;
import io.fleetgov.fleet.internal.release.Trust;
import io.fleetgov.fleet.internal.stages.Evidence;
import io.fleetgov.fleet.internal.summary.Adoption;
import io.fleetgov.fleet.internal.summary.Performance;
import io.fleetgov.fleet.internal.summary.RecentFleet;
import io.fleetgov.fleet.internal.summary.Summary;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The figures of the models' page. */
final class ModelsView {
  private ModelsView() {}

  static Figures of(
      RecentFleet fleet, PlantSpec plant, ModelCatalog catalog, Trust trust, Evidence evidence) {
    SummaryFigures figures = new SummaryFigures(plant);
    Summary total = fleet.total();
    List<Figures> adoption = new ArrayList<>();
    fleet
        .adoptionBySlot(new Adoption(catalog.releases()))
        .forEach(
            (slot, running) ->
                running.forEach(
                    (version, vehicles) ->
                        adoption.add(
                            new Figures()
                                .with("start", fleet.span.startOf(slot))
                                .withAll(AdoptionFigures.version(version))
                                .with("vehicles", vehicles))));
    return new ModelOverview(catalog, trust, evidence, fleet.sightings())
        .list()
        .withRows("served", byVersion(total.served(), figures).toList())
        .withRows(
            "comparisons",
            total.comparisons().entrySet().stream()
                .map(
                    pair ->
                        new Figures()
                            .with("version", pair.getKey().version())
                            .with("in_service_version", pair.getKey().inService())
                            .with("model", figures.briefly(pair.getValue().own()))
                            .with("in_service", figures.briefly(pair.getValue().inService())))
                .toList())
        .withRows(
            "windows",
            fleet.slots().entrySet().stream()
                .flatMap(
                    slot ->
                        byVersion(slot.getValue().ran(), figures)
                            .map(row -> row.with("start", fleet.span.startOf(slot.getKey()))))
                .toList())
        .withRows("adoption_by_window", adoption);
  }

  private static Stream<Figures> byVersion(Map<Long, Performance> sums, SummaryFigures figures) {
    return sums.entrySet().stream()
        .map(
            model ->
                new Figures()
                    .with("version", model.getKey())
                    .withAll(figures.briefly(model.getValue())));
  }
}
