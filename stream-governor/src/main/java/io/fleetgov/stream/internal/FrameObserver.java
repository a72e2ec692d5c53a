package io.fleetgov.stream.internal;

import io.fleetgov.avro.TelemetryFrame;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.robust.Estimator;
import io.fleetgov.core.internal.robust.Feedback;
import io.fleetgov.core.internal.robust.Observer;
import io.fleetgov.schemas.internal.model.ObservedFrame;

/**
 * Turns a frame's measurements into samples, through its vehicle's estimator if the governor is
 * robust.
 */
final class FrameObserver {

  private final PlantSpec governed;
  private final Observer observer;

  FrameObserver(Feedback feedback) {
    governed = feedback.governed().spec();
    observer = feedback.newObserver();
  }

  /** A late frame gets a fresh estimator, and leaves the vehicle's own as it is. */
  ObservedFrame observe(TelemetryFrame frame, int[] fresh, VehicleMemory vehicle) {
    boolean late = vehicle.isLate(frame, fresh);
    Estimator estimator = observer instanceof Estimator robust ? robust : null;
    if (estimator != null) {
      estimator.restore(late ? Estimator.Memory.BLANK : vehicle.estimator());
    }
    ObservedFrame observed = ObservedFrame.of(frame, fresh, observer, governed);
    if (estimator != null && !late) {
      vehicle.keep(estimator.memory());
    }
    return observed;
  }
}
