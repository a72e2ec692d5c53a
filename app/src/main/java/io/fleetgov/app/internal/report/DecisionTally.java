package io.fleetgov.app.internal.report;

import io.fleetgov.avro.DecisionFrame;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.fleet.internal.evaluation.DecisionRecords;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Counts over decisions: of the whole fleet, and by the model version that served. */
public final class DecisionTally {
  private final PlantSpec plant;
  private final Map<Long, Long> decidedByVersion = new TreeMap<>();
  private final Map<Long, ModelTally> byVersion = new HashMap<>();
  private final ModelTally applied;
  private final UnservedDemand unserved = new UnservedDemand();
  private long decided;
  private long labelled;
  private long outsideEnvelope;
  private long duplicates;
  private long late;

  private long commandViolations;
  private long appliedViolations;

  public DecisionTally(PlantSpec plant) {
    this.plant = plant;
    applied = new ModelTally(plant);
  }

  public void add(DecisionFrame frame) {
    duplicates += frame.getDuplicates();
    late += frame.getLate() ? frame.getStatus().size() : 0;
    long inside = 0;
    for (int i = 0; i < frame.getStatus().size(); i++) {
      if (!DecisionRecords.isInsideEnvelope(frame, i)) {
        outsideEnvelope++;
        continue;
      }
      inside++;
      double demandA = frame.getDemandA().get(i);
      unserved.add(demandA - plant.window().clamp(demandA));
    }
    commandViolations += DecisionRecords.commandViolations(frame, plant);
    appliedViolations += DecisionRecords.appliedViolations(frame, plant);
    if (inside == 0) {
      return;
    }
    decided += inside;
    decidedByVersion.merge(frame.getModelVersion(), inside, Long::sum);
    if (DecisionRecords.isLabelled(frame)) {
      labelled += inside;
      tallyOf(frame.getModelVersion()).add(frame, DecisionRecords.served(frame));
      DecisionRecords.applied(frame).ifPresent(commands -> applied.add(frame, commands));
    }
  }

  public long decided() {
    return decided;
  }

  /** Of the decided samples, those in the labelled share. */
  long labelled() {
    return labelled;
  }

  /** Of the labelled samples, those that had something to decide. */
  long active() {
    return byVersion.values().stream().mapToLong(ModelTally::activeSamples).sum();
  }

  public long outsideEnvelope() {
    return outsideEnvelope;
  }

  /** The counts that need no other source than decisions. */
  public Figures safety() {
    return unserved
        .figures()
        .with("command_violations", commandViolations)
        .with("applied_violations", appliedViolations);
  }

  Figures delivery() {
    return new Figures().with("samples_duplicate", duplicates).with("samples_late", late);
  }

  public List<Figures> models() {
    return decidedByVersion.entrySet().stream()
        .map(
            served ->
                new Figures()
                    .with("version", served.getKey())
                    .with("samples", served.getValue())
                    .with(
                        "label_share",
                        (double) tallyOf(served.getKey()).samples() / served.getValue())
                    .withAll(tallyOf(served.getKey()).ofModel()))
        .toList();
  }

  /** How the commands did that the vehicles really applied. */
  public Figures applied() {
    return new Figures()
        .with("label_share", (double) applied.samples() / decided)
        .withAll(applied.ofApplied());
  }

  private ModelTally tallyOf(long version) {
    return byVersion.computeIfAbsent(version, fresh -> new ModelTally(plant));
  }
}
