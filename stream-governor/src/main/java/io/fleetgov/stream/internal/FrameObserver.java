package io.fleetgov.stream.internal;

import io.fleetgov.avro.DecisionFrame;
import io.fleetgov.avro.DecisionStatus;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.SampleBatch;
import io.fleetgov.core.internal.Lazy;
import io.fleetgov.core.internal.robust.Estimator;
import io.fleetgov.core.internal.robust.Observer;
import io.fleetgov.core.internal.robust.Relay;
import io.fleetgov.core.internal.robust.StateEstimation;
import io.fleetgov.core.internal.supervision.ViolationCheck;
import io.fleetgov.fleet.internal.evaluation.Arrival;
import io.fleetgov.fleet.internal.evaluation.FrameFaults;
import io.fleetgov.fleet.internal.evaluation.ObservedFrame;
import io.fleetgov.fleet.internal.evaluation.VehicleFault;
import io.fleetgov.schemas.internal.format.TripMarks;
import java.util.BitSet;

/**
 * Turns a frame's measurements into samples, through its vehicle's estimator if the governor is
 * robust. It also makes the checks of them that the vehicle's supervisor makes.
 */
final class FrameObserver {
  private final StateEstimation estimation;
  private final PlantSpec governed;
  private final Observer ofMeasurements;
  private final Lazy<Relay> ofEstimates;
  private final ViolationCheck check;

  // By sample, of the last frame.
  private final BitSet implausible = new BitSet();
  private final BitSet pastALimit = new BitSet();

  FrameObserver(StateEstimation estimation) {
    this.estimation = estimation;
    governed = estimation.governed().spec();
    ofMeasurements = estimation.newObserver();
    ofEstimates = new Lazy<>(() -> new Relay(estimation));
    check = new ViolationCheck(estimation.plant());
  }

  /** A late frame gets a fresh estimator, and leaves the vehicle's own as it is. */
  ObservedFrame observe(Arrival arrival, VehicleMemory vehicle) {
    boolean late = arrival.late();
    boolean estimated = TripMarks.isEstimated(arrival.frame().getTripId());
    Observer observer = estimated ? ofEstimates.get() : ofMeasurements;
    Estimator estimator =
        (estimated ? ofEstimates.get().inner() : observer) instanceof Estimator robust
            ? robust
            : null;
    if (estimator != null) {
      estimator.restore(late ? Estimator.Memory.BLANK : vehicle.estimator());
    }
    ObservedFrame observed =
        ObservedFrame.of(
            arrival,
            estimation,
            governed,
            place -> observer,
            (samples, row) -> check(observer, samples, row));
    if (estimator != null && !late) {
      vehicle.keep(estimator.memory());
    }
    return observed;
  }

  /** Adds the faults that it found in the last frame, given that frame's decisions. */
  void noteFaults(DecisionFrame decisions, FrameFaults faults) {
    for (int i = 0; i < decisions.getStatus().size(); i++) {
      DecisionStatus status = decisions.getStatus().get(i);
      if (implausible.get(i)) {
        faults.add(VehicleFault.IMPLAUSIBLE, 1);
      } else if (pastALimit.get(i)
          && (status == DecisionStatus.HELD || status == DecisionStatus.STEADY)) {
        faults.add(VehicleFault.VIOLATING, 1);
      }
    }
  }

  private void check(Observer observer, SampleBatch samples, int row) {
    implausible.set(row, observer.implausibleSensor() != Observer.NONE);
    pastALimit.set(row, check.violated(observer, samples, row) != ViolationCheck.NONE);
  }
}
