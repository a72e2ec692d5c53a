package io.fleetgov.fleet.internal.evaluation;

import io.fleetgov.avro.TelemetryFrame;
import io.fleetgov.core.Plant;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.SampleBatch;
import io.fleetgov.core.internal.robust.Observer;
import io.fleetgov.core.internal.robust.StateEstimation;
import io.fleetgov.schemas.internal.format.Columns;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.ObjIntConsumer;

/**
 * Some of a frame's measurements, as the samples that a governor sees.
 *
 * @param errors the estimator's prediction errors: a column for each constraint, or none
 * @param doubtful the violations that lie within an estimate's uncertainty
 */
public record ObservedFrame(
    Arrival arrival, SampleBatch samples, List<List<Double>> errors, Doubtful doubtful) {
  /**
   * Puts an arrival's samples through their observers, in order.
   *
   * @param observers gives that of each place in the frame
   * @param watcher sees each sample while it is its observer's last
   */
  public static ObservedFrame of(
      Arrival arrival,
      StateEstimation estimation,
      PlantSpec governed,
      IntFunction<Observer> observers,
      ObjIntConsumer<SampleBatch> watcher) {
    TelemetryFrame frame = arrival.frame();
    int[] places = arrival.places();
    SampleBatch samples = new SampleBatch(governed, places.length);
    double[][] errors =
        new double[estimation.robust() ? governed.constraintCount() : 0][places.length];
    Doubtful doubts = new Doubtful(estimation.plant());
    for (int row = 0; row < places.length; row++) {
      int i = places[row];
      Observer observer = observers.apply(i);
      observer.observe(
          frame.getTimeS().get(i),
          Columns.row(frame.getState(), i),
          frame.getPreviousA().get(i),
          frame.getDemandA().get(i),
          samples,
          row);
      watcher.accept(samples, row);
      if (observer.estimates()) {
        doubts.take(
            observer,
            samples,
            row,
            frame.getAppliedA().isEmpty() ? Double.NaN : frame.getAppliedA().get(i));
      }
      for (int constraint = 0; constraint < errors.length; constraint++) {
        errors[constraint][row] = observer.predictionError(constraint);
      }
    }
    return new ObservedFrame(
        arrival, samples, Columns.toLists(errors.length, constraint -> errors[constraint]), doubts);
  }

  /** A whole frame, whose measurements are taken as they are. */
  public static ObservedFrame direct(TelemetryFrame frame, Plant plant) {
    StateEstimation direct = StateEstimation.direct(plant);
    Observer observer = direct.newObserver();
    return of(Arrival.whole(frame), direct, plant.spec(), any -> observer, (samples, row) -> {});
  }
}
