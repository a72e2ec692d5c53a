package io.fleetgov.fleet.internal.evaluation;

import io.fleetgov.avro.DecisionFrame;
import io.fleetgov.core.Dynamics;
import io.fleetgov.core.Plant;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.SampleBatch;
import io.fleetgov.core.internal.Lazy;
import io.fleetgov.core.internal.robust.Doubt;
import io.fleetgov.core.internal.robust.Observer;
import io.fleetgov.schemas.internal.format.Columns;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Tells a frame's certain violations from those that lie within an estimate's uncertainty. */
public final class Doubtful {
  private final PlantSpec plant;

  /** Most frames have no estimate, and so never need it. */
  private final Lazy<Dynamics> dynamics;

  private final double[] state;
  private final double[] values;

  /** Of each constraint, by sample, for the estimates that are past a limit. */
  private final Map<Integer, List<Double>> deviations = new HashMap<>();

  Doubtful(Plant measured) {
    plant = measured.spec();
    dynamics = new Lazy<>(measured::newDynamics);
    state = new double[plant.stateCount()];
    values = new double[plant.constraintCount()];
  }

  /**
   * Takes an observer's last sample. A governor confirms any command but the previous one, so only
   * that and the applied one can be past a limit.
   */
  void take(Observer observer, SampleBatch samples, int row, double applied) {
    samples.copyState(row, state);
    double previous = samples.previous()[row];
    if (isPastALimit(previous) || (!Double.isNaN(applied) && isPastALimit(applied))) {
      observer.deviations(previous, values);
      deviations.put(row, Columns.toList(values.clone()));
    }
  }

  private boolean isPastALimit(double command) {
    dynamics.get().constraints(state, command, values);
    return plant.isViolatedBy(i -> values[i]);
  }

  /** Notes how many of the violations that the decisions show are doubtful. */
  public FrameFaults note(DecisionFrame frame, FrameFaults faults) {
    long commanded = 0;
    long applied = 0;
    for (Map.Entry<Integer, List<Double>> sample : deviations.entrySet()) {
      int i = sample.getKey();
      if (DecisionRecords.isInsideEnvelope(frame, i)) {
        commanded +=
            DecisionRecords.answersFor(frame, i) && isDoubtful(frame.getMargins(), sample) ? 1 : 0;
        applied +=
            DecisionRecords.showsOwnState(frame)
                    && isDoubtful(DecisionRecords.ownMargins(frame), sample)
                ? 1
                : 0;
      }
    }
    return faults.doubting(commanded, applied);
  }

  private boolean isDoubtful(List<List<Double>> margins, Map.Entry<Integer, List<Double>> sample) {
    for (int i = 0; i < plant.constraintCount(); i++) {
      if (Doubt.isCertain(
          plant.constraints().get(i),
          -margins.get(i).get(sample.getKey()),
          sample.getValue().get(i))) {
        return false;
      }
    }
    return plant.isViolatedBy(i -> -margins.get(i).get(sample.getKey()));
  }
}
