package io.fleetgov.fleet.internal.stages;

import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.Text;
import io.fleetgov.fleet.internal.summary.Comparison;
import io.fleetgov.fleet.internal.summary.Performance;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A candidate beside the model in service over some frames, and whether that shows a loss. Sums are
 * kept by vehicle, so that a verdict can do without the vehicles that speak most for it.
 */
final class TrialSums {
  /**
   * What some of a vehicle's labelled frames add. {@code applied} is null unless it counts for a
   * canary.
   */
  record Entry(
      String vehicleId,
      boolean counts,
      boolean inCanary,
      boolean moreCautious,
      Comparison models,
      @Nullable Performance applied) {}

  private final PlantSpec plant;

  /** Of all vehicles: those outside a canary have it in their shadow. */
  private final Map<Measure, ByVehicle> measures = new EnumMap<>(Measure.class);

  private final ByVehicle counted = new ByVehicle();
  private final ByVehicle appliedInCanary = new ByVehicle();
  private final ByVehicle appliedElsewhere = new ByVehicle();

  /**
   * Whether the candidate has Rbar and the model in service Mbar, so that it is meant to be slower.
   */
  private boolean moreCautious;

  TrialSums(PlantSpec plant) {
    this.plant = plant;
  }

  void add(Entry entry) {
    Performance own = entry.models.own();
    for (Measure measure : Measure.values()) {
      sumsOf(measure)
          .add(
              entry.vehicleId,
              new ByVehicle.Sums(
                  own.activeSamples(),
                  measure.sumOf(own),
                  measure.sumOf(entry.models.inService())));
    }
    counted.add(entry.vehicleId, new ByVehicle.Sums(entry.counts ? own.activeSamples() : 0, 0, 0));
    moreCautious |= entry.moreCautious;
    Performance applied = entry.applied;
    if (applied != null) {
      (entry.inCanary ? appliedInCanary : appliedElsewhere)
          .add(
              entry.vehicleId,
              new ByVehicle.Sums(
                  applied.activeSamples(), Measure.DEEP_VIOLATIONS.sumOf(applied), 0));
    }
  }

  /** The vehicles whose samples count for the stage. */
  int vehicles() {
    return counted.vehicles();
  }

  /** Their samples, as far as they count. */
  long samples(int quorum) {
    return counted.samples(quorum);
  }

  /** The same of all vehicles, whether they run the candidate or not. */
  long samplesCompared(int quorum) {
    return sumsOf(Measure.PROPOSAL_GAP).samples(quorum);
  }

  String describe(int quorum) {
    ByVehicle.Sums gap = trimmed(Measure.PROPOSAL_GAP, quorum, 1, 1);
    ByVehicle.Sums deep = trimmed(Measure.DEEP_VIOLATIONS, quorum, 1, 1);
    ByVehicle.Sums command = trimmed(Measure.COMMAND_RMSE, quorum, 1, 1);
    return Text.format(
        "mean proposal gap %.3g %s against %.3g, command RMSE %.3g against %.3g, deep violations that the guard caught %.0f against %.0f, on %d samples",
        gap.own() / gap.samples(),
        plant.commandUnit(),
        gap.reference() / gap.samples(),
        Measure.COMMAND_RMSE.of(command.own(), command.samples()),
        Measure.COMMAND_RMSE.of(command.reference(), command.samples()),
        deep.own() / 1e3,
        deep.reference() / 1e3,
        gap.samples());
  }

  /**
   * The first of the models' measures that is past {@code leeway} times its limit, without the
   * worst vehicles.
   */
  Optional<String> loss(int quorum, double leeway) {
    return firstLoss(quorum, leeway, 1);
  }

  /**
   * The same without the best vehicles. The two differ only in a fleet too small to leave out both
   * the best and the worst.
   */
  Optional<String> doubt(int quorum) {
    return firstLoss(quorum, 1, -1);
  }

  /** Whether the commands that the canary's vehicles applied violate more than the others'. */
  Optional<String> appliedLoss(int quorum, double leeway) {
    Measure rate = Measure.DEEP_VIOLATIONS;
    ByVehicle.Sums inCanary =
        appliedInCanary.trimmed(quorum - 1, sums -> rate.excess(sums, leeway, plant));
    ByVehicle.Sums elsewhere =
        appliedElsewhere.trimmed(
            Math.min(quorum, appliedElsewhere.vehicles()) - 1,
            sums -> rate.excess(sums, leeway, plant));
    return lossBy(
        rate,
        "deep violations by applied commands in 1,000 samples",
        inCanary,
        rate.of(elsewhere.own(), elsewhere.samples()),
        leeway);
  }

  private Optional<String> firstLoss(int quorum, double leeway, int sign) {
    return Arrays.stream(Measure.values())
        .filter(measure -> !(moreCautious && measure.punishesCaution()))
        .flatMap(
            measure -> {
              ByVehicle.Sums sums = trimmed(measure, quorum, leeway, sign);
              return lossBy(
                  measure,
                  measure.caption(plant),
                  sums,
                  measure.of(sums.reference(), sums.samples()),
                  leeway)
                  .stream();
            })
        .findFirst();
  }

  private Optional<String> lossBy(
      Measure measure, String caption, ByVehicle.Sums sums, double reference, double leeway) {
    double own = measure.of(sums.own(), sums.samples());
    return own <= leeway * measure.limit(reference, plant)
        ? Optional.empty()
        : Optional.of(
            Text.format(
                "%s: %.3g against %.3g in service, on %d samples",
                caption, own, reference, sums.samples()));
  }

  private ByVehicle.Sums trimmed(Measure measure, int quorum, double leeway, int sign) {
    return sumsOf(measure).trimmed(quorum - 1, sums -> sign * measure.excess(sums, leeway, plant));
  }

  private ByVehicle sumsOf(Measure measure) {
    return measures.computeIfAbsent(measure, fresh -> new ByVehicle());
  }
}
