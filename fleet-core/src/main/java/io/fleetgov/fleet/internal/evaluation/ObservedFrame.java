package io.fleetgov.fleet.internal.evaluation;

import io.fleetgov.avro.DecisionFrame;
import io.fleetgov.avro.TelemetryFrame;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.SampleBatch;
import io.fleetgov.core.internal.robust.Estimator;
import io.fleetgov.core.internal.robust.Observer;
import io.fleetgov.schemas.internal.format.Columns;
import java.util.Arrays;
import java.util.List;
import java.util.function.ObjIntConsumer;

/**
 * Some of a frame's measurements, as the samples that a governor sees.
 *
 * @param errors the estimator's prediction errors: a column for each constraint, or none
 */
public record ObservedFrame(SampleBatch samples, List<List<Double>> errors) {
  /** Puts the samples at these places through their vehicle's observer, in order. */
  public static ObservedFrame of(
      TelemetryFrame frame, int[] places, Observer observer, PlantSpec governed) {
    return of(frame, places, observer, governed, (samples, row) -> {});
  }

  /** The same, and shows each sample to {@code watcher} while it is the observer's last. */
  public static ObservedFrame of(
      TelemetryFrame frame,
      int[] places,
      Observer observer,
      PlantSpec governed,
      ObjIntConsumer<SampleBatch> watcher) {
    Estimator estimator = observer instanceof Estimator robust ? robust : null;
    SampleBatch samples = new SampleBatch(governed, places.length);
    double[][] errors =
        new double[estimator == null ? 0 : governed.constraintCount()][places.length];
    for (int row = 0; row < places.length; row++) {
      int i = places[row];
      observer.observe(
          frame.getTimeS().get(i),
          Columns.row(frame.getState(), i),
          frame.getPreviousA().get(i),
          frame.getDemandA().get(i),
          samples,
          row);
      watcher.accept(samples, row);
      for (int constraint = 0; estimator != null && constraint < errors.length; constraint++) {
        errors[constraint][row] = estimator.predictionError(constraint);
      }
    }
    return new ObservedFrame(
        samples, Columns.toLists(errors.length, constraint -> errors[constraint]));
  }

  /** Fills in which of the frame's samples these decisions are of, and their prediction errors. */
  public void identify(DecisionFrame decisions, TelemetryFrame frame, int[] places) {
    decisions.setTripId(frame.getTripId());
    decisions.setPredictionErrors(errors);
    decisions.setSequence(
        Arrays.stream(places).mapToObj(i -> frame.getFirstSequence() + i).toList());
    decisions.setTimeS(Columns.pick(frame.getTimeS(), places));
  }
}
