package io.fleetgov.app.internal.report;

import io.fleetgov.avro.DecisionFrame;
import io.fleetgov.avro.Release;
import io.fleetgov.core.Plant;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.fleet.internal.summary.Adoption;
import io.fleetgov.fleet.internal.summary.FleetHistory;
import io.fleetgov.fleet.internal.summary.FramePlace;
import io.fleetgov.fleet.internal.summary.PlantFit;
import io.fleetgov.fleet.internal.summary.Summary;
import io.fleetgov.fleet.internal.summary.WorstEpisodes;
import io.fleetgov.kafka.internal.summary.DecisionPicker;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;

/** Words all that a report says beyond its totals: comparisons, vehicles, windows and episodes. */
final class ShadowDetail {
  private ShadowDetail() {}

  /** {@code frames} gives the decisions at some places. */
  static Figures of(
      FleetHistory history,
      Plant plant,
      List<Release> releases,
      Function<List<FramePlace>, Map<FramePlace, DecisionFrame>> frames) {
    SummaryFigures figures = new SummaryFigures(plant.spec());
    Adoption adoption = new Adoption(releases);
    List<Place> vehicles = new ArrayList<>();
    history
        .vehicles()
        .forEach(
            (id, vehicle) ->
                vehicles.add(
                    new Place(() -> new Figures().with("vehicle_id", id), vehicle.summary)));
    List<Place> windows = new ArrayList<>();
    history
        .windows()
        .forEach(
            (start, window) ->
                windows.add(new Place(() -> new Figures().with("start", start), window.summary())));
    List<WorstEpisodes.Found> episodes = history.fleet.worst.shown();
    Map<FramePlace, DecisionFrame> picked =
        frames.apply(episodes.stream().flatMap(found -> found.places().stream()).toList());
    return new Figures()
        .with("window_s", history.window.toMillis() / 1e3)
        .withRows("comparisons", Comparisons.of(history, plant.spec()))
        .withRows("vehicles", ofModels(vehicles, figures))
        .withRows(
            "prediction_errors",
            PlantFit.rank(history.vehicles(), plant).stream()
                .map(ranked -> describe(ranked, plant.spec()))
                .toList())
        .withRows("windows", ofModels(windows, figures))
        .withRows("applied_by_vehicle", ofApplied(vehicles, figures))
        .withRows("applied_by_window", ofApplied(windows, figures))
        .withRows(
            "episodes",
            episodes.stream()
                .map(
                    found ->
                        EpisodeFigures.of(
                            found.episode(),
                            DecisionPicker.inOrder(found.places(), picked),
                            plant.spec()))
                .toList())
        .withRows("adoption_by_vehicle", AdoptionFigures.byVehicle(history, adoption))
        .withRows("adoption_by_window", AdoptionFigures.byWindow(history, adoption));
  }

  /** A vehicle or a window, and how its rows begin. */
  private record Place(Supplier<Figures> name, Summary summary) {}

  private static List<Figures> ofModels(List<Place> places, SummaryFigures figures) {
    return places.stream()
        .flatMap(
            place ->
                figures.modelsRun(place.summary).stream().map(row -> place.name.get().withAll(row)))
        .toList();
  }

  private static List<Figures> ofApplied(List<Place> places, SummaryFigures figures) {
    return places.stream()
        .filter(
            place -> place.summary.parts().stream().anyMatch(part -> part.applied().samples() > 0))
        .map(place -> place.name.get().withAll(figures.applied(place.summary)))
        .toList();
  }

  private static Figures describe(PlantFit.Ranked vehicle, PlantSpec plant) {
    PlantFit fit = vehicle.fit();
    Figures figures =
        new Figures()
            .with("vehicle_id", vehicle.vehicleId())
            .with("samples", fit.samples())
            .with("error_in_steady_margins", fit.error());
    for (int i = 0; i < plant.constraintCount(); i++) {
      figures.with("rmse_" + plant.constraints().get(i).name(), fit.rmse(i));
    }
    return figures.with("mean_bias", fit.meanBias()).with("stands_out", vehicle.standsOut());
  }
}
