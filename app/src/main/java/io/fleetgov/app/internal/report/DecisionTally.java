package io.fleetgov.app.internal.report;

import io.fleetgov.avro.DecisionFrame;
import io.fleetgov.avro.DecisionStatus;
import io.fleetgov.core.PlantSpec;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Counts over decisions: of the whole fleet, and by model version. */
public final class DecisionTally {
  private final PlantSpec plant;
  private final Map<Long, ModelTally> byVersion = new TreeMap<>();
  private long decided;
  private long outsideEnvelope;
  private long duplicates;
  private long late;
  private long clamped;
  private long commandViolations;
  private long appliedViolations;

  public DecisionTally(PlantSpec plant) {
    this.plant = plant;
  }

  public void add(DecisionFrame frame) {
    duplicates += frame.getDuplicates();
    late += frame.getLate() ? frame.getStatus().size() : 0;
    for (int i = 0; i < frame.getStatus().size(); i++) {
      if (frame.getStatus().get(i) == DecisionStatus.OUTSIDE_ENVELOPE) {
        outsideEnvelope++;
        continue;
      }
      decided++;
      clamped += plant.window().contains(frame.getDemandA().get(i)) ? 0 : 1;
      commandViolations += violates(frame.getMargins(), i) ? 1 : 0;
      appliedViolations +=
          !frame.getAppliedA().isEmpty() && violates(frame.getAppliedMargins(), i) ? 1 : 0;
      byVersion
          .computeIfAbsent(frame.getModelVersion(), version -> new ModelTally(plant))
          .add(frame, i);
    }
  }

  public long decided() {
    return decided;
  }

  public long outsideEnvelope() {
    return outsideEnvelope;
  }

  /** The counts that need no other source than decisions. */
  public Figures safety() {
    return new Figures()
        .with("demands_clamped", clamped)
        .with("command_violations", commandViolations)
        .with("applied_violations", appliedViolations);
  }

  Figures delivery() {
    return new Figures().with("samples_duplicate", duplicates).with("samples_late", late);
  }

  public List<Figures> models() {
    return byVersion.entrySet().stream()
        .map(model -> model.getValue().figures(model.getKey()))
        .toList();
  }

  private boolean violates(List<List<Double>> margins, int sample) {
    return plant.isViolatedBy(constraint -> -margins.get(constraint).get(sample));
  }
}
