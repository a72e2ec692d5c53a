package io.fleetgov.app.internal.report;

import io.fleetgov.avro.DecisionFrame;
import io.fleetgov.avro.ModelDecisions;
import io.fleetgov.core.Interval;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.dataset.internal.Stratum;
import io.fleetgov.fleet.internal.evaluation.DecisionRecords;
import io.fleetgov.fleet.internal.summary.Comparison;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/** Each candidate, and the baseline, beside the model in service on the very same samples. */
final class Comparisons {
  private static final int WORST_VEHICLES = 10;

  private record Pair(long version, long inService) {}

  private record Region(int band, boolean rising) {}

  private final class Tally {
    final ModelTally own = new ModelTally(plant);
    final ModelTally inService = new ModelTally(plant);
    final Set<Long> releases = new HashSet<>();
    final Map<String, Comparison> vehicles = new TreeMap<>();
    final Map<Region, Comparison> regions =
        new TreeMap<>(Comparator.comparingInt(Region::band).thenComparing(Region::rising));
  }

  private final PlantSpec plant;
  private final Map<Pair, Tally> pairs =
      new TreeMap<>(Comparator.comparingLong(Pair::inService).thenComparingLong(Pair::version));

  private final Map<Long, Long> decidedByRelease = new HashMap<>();

  Comparisons(PlantSpec plant) {
    this.plant = plant;
  }

  void add(DecisionFrame frame) {
    decidedByRelease.merge(frame.getRelease(), DecisionRecords.samplesInside(frame), Long::sum);
    long fleetVersion = DecisionRecords.fleetVersion(frame);
    Optional<ModelDecisions> reference = DecisionRecords.model(frame, fleetVersion);
    if (!DecisionRecords.isLabelled(frame) || reference.isEmpty()) {
      return;
    }
    for (ModelDecisions model : DecisionRecords.models(frame)) {
      if (model.getModelVersion() != fleetVersion) {
        Pair pair = new Pair(model.getModelVersion(), fleetVersion);

        add(pairs.computeIfAbsent(pair, fresh -> new Tally()), frame, model, reference.get());
      }
    }
  }

  List<Figures> figures() {
    return pairs.entrySet().stream()
        .map(entry -> figures(entry.getKey(), entry.getValue()))
        .toList();
  }

  private void add(
      Tally tally, DecisionFrame frame, ModelDecisions model, ModelDecisions reference) {
    tally.releases.add(frame.getRelease());
    tally.own.add(frame, model);
    tally.inService.add(frame, reference);
    tally
        .vehicles
        .computeIfAbsent(frame.getVehicleId(), fresh -> new Comparison(plant))
        .add(frame, model.getModelVersion());
    for (int i = 0; i < frame.getStatus().size(); i++) {
      if (DecisionRecords.isActive(frame, i)) {
        double previousA = frame.getPreviousA().get(i);
        Region region =
            new Region(
                Stratum.bandOf(previousA, plant.window()),
                plant.window().clamp(frame.getDemandA().get(i)) > previousA);
        Comparison there = tally.regions.computeIfAbsent(region, fresh -> new Comparison(plant));
        there.own().add(frame, model, i);
        there.inService().add(frame, reference, i);
      }
    }
  }

  private Figures figures(Pair pair, Tally tally) {
    long decidedMeanwhile =
        tally.releases.stream()
            .mapToLong(release -> decidedByRelease.getOrDefault(release, 0L))
            .sum();
    return new Figures()
        .with("version", pair.version)
        .with("in_service_version", pair.inService)
        .with("label_share", (double) tally.own.samples() / decidedMeanwhile)
        .with("model", tally.own.ofModel())
        .with("in_service", tally.inService.ofModel())
        .withRows(
            "regions",
            tally.regions.entrySet().stream()
                .map(
                    region ->
                        region(region.getKey().band, region.getKey().rising, plant)
                            .withAll(brief(region.getValue())))
                .toList())
        .withRows(
            "worst_vehicles",
            tally.vehicles.entrySet().stream()
                .filter(vehicle -> vehicle.getValue().own().activeSamples() > 0)
                .sorted(Map.Entry.comparingByValue(Comparator.comparingDouble(Comparisons::gainA)))
                .limit(WORST_VEHICLES)
                .map(
                    vehicle ->
                        new Figures()
                            .with("vehicle_id", vehicle.getKey())
                            .withAll(brief(vehicle.getValue())))
                .toList());
  }

  private static double gainA(Comparison both) {
    return both.inService().proposalGap.value() - both.own().proposalGap.value();
  }

  static Figures region(int band, boolean rising, PlantSpec plant) {
    Interval range = Stratum.rangeOf(band, plant.window());
    return new Figures()
        .with("from_a", range.min())
        .with("to_a", range.max())
        .with("demand", rising ? "rising" : "falling");
  }

  private static Figures brief(Comparison both) {
    return new Figures()
        .with("active_samples", both.own().activeSamples())
        .with("proposal_rmse_a", both.own().proposalGap.value())
        .with("in_service_rmse_a", both.inService().proposalGap.value())
        .with("violations", both.own().violations())
        .with("in_service_violations", both.inService().violations());
  }
}
