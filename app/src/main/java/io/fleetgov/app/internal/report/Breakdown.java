package io.fleetgov.app.internal.report;

import io.fleetgov.avro.DecisionFrame;
import io.fleetgov.avro.ModelDecisions;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.fleet.internal.evaluation.DecisionRecords;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;

/** A tally for each place, such as a vehicle, and each model that served or was shadowed there. */
final class Breakdown<P extends Comparable<P>> {
  private final PlantSpec plant;
  private final Map<P, Map<Long, ModelTally>> tallies = new TreeMap<>();
  private final Map<P, Long> decided = new HashMap<>();

  Breakdown(PlantSpec plant) {
    this.plant = plant;
  }

  void add(P place, DecisionFrame frame) {
    decided.merge(place, DecisionRecords.samplesInside(frame), Long::sum);
    for (ModelDecisions model : DecisionRecords.judged(frame)) {
      tallies
          .computeIfAbsent(place, fresh -> new TreeMap<>())
          .computeIfAbsent(model.getModelVersion(), fresh -> new ModelTally(plant))
          .add(frame, model);
    }
  }

  /** A row for each place and model. */
  List<Figures> ofModels(Function<P, Figures> naming) {
    List<Figures> rows = new ArrayList<>();
    tallies.forEach(
        (place, models) ->
            models.forEach(
                (version, tally) -> {
                  if (version != DecisionRecords.APPLIED) {
                    rows.add(
                        naming
                            .apply(place)
                            .with("version", version)
                            .withAll(share(place, tally))
                            .withAll(tally.ofModel()));
                  }
                }));
    return rows;
  }

  /** A row for each place where the applied commands are known. */
  List<Figures> ofApplied(Function<P, Figures> naming) {
    List<Figures> rows = new ArrayList<>();
    tallies.forEach(
        (place, models) -> {
          ModelTally tally = models.get(DecisionRecords.APPLIED);
          if (tally != null) {
            rows.add(naming.apply(place).withAll(share(place, tally)).withAll(tally.ofApplied()));
          }
        });
    return rows;
  }

  private Figures share(P place, ModelTally tally) {
    return new Figures()
        .with("label_share", (double) tally.samples() / decided.getOrDefault(place, 0L));
  }
}
