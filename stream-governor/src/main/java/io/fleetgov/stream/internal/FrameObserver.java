package io.fleetgov.stream.internal;

import io.fleetgov.avro.TelemetryFrame;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.SampleBatch;
import io.fleetgov.core.internal.robust.Estimator;
import io.fleetgov.core.internal.robust.Feedback;
import io.fleetgov.core.internal.robust.Observer;
import io.fleetgov.schemas.internal.format.Columns;
import java.util.List;

/**
 * Turns a frame's measurements into samples, through its vehicle's estimator if the governor is
 * robust.
 */
final class FrameObserver {
  /** {@code errors} has a column for each constraint, or none. */
  record Observed(SampleBatch samples, List<List<Double>> errors) {}

  private final PlantSpec governed;
  private final Observer observer;

  FrameObserver(Feedback feedback) {
    governed = feedback.governed().spec();
    observer = feedback.newObserver();
  }

  /** A late frame gets a fresh estimator, and leaves the vehicle's own as it is. */
  Observed observe(TelemetryFrame frame, int[] fresh, VehicleMemory vehicle) {
    boolean late = vehicle.isLate(frame, fresh);
    Estimator estimator = observer instanceof Estimator robust ? robust : null;
    if (estimator != null) {
      estimator.restore(late ? Estimator.Memory.BLANK : vehicle.estimator());
    }
    SampleBatch samples = new SampleBatch(governed, fresh.length);
    double[][] errors =
        new double[estimator == null ? 0 : governed.constraintCount()][fresh.length];
    for (int row = 0; row < fresh.length; row++) {
      int i = fresh[row];
      observer.observe(
          frame.getTimeS().get(i),
          Columns.row(frame.getState(), i),
          frame.getPreviousA().get(i),
          frame.getDemandA().get(i),
          samples,
          row);
      for (int constraint = 0; estimator != null && constraint < errors.length; constraint++) {
        errors[constraint][row] = estimator.predictionError(constraint);
      }
    }
    if (estimator != null && !late) {
      vehicle.keep(estimator.memory());
    }
    return new Observed(samples, Columns.toLists(errors.length, constraint -> errors[constraint]));
  }
}
