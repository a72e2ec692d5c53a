package io.fleetgov.core.internal.robust;

import io.fleetgov.core.Governor;
import io.fleetgov.core.Model;
import io.fleetgov.core.Plant;
import io.fleetgov.core.SampleBatch;
import io.fleetgov.core.internal.Constants;
import java.util.function.BiFunction;
import java.util.function.Consumer;

/**
 * What lies between a plant's sensors and its governor: nothing, or an estimator and margins.
 *
 * @param plant as it is measured
 * @param sensors those of the plant's state, unless it is robust
 */
public record StateEstimation(Plant plant, boolean robust, Sensors sensors) {
  /** Throws {@link IllegalArgumentException} if it is to be robust, and the plant cannot be. */
  public StateEstimation {
    if (robust) {
      RobustPlant.uncertaintyOf(plant);
    }
  }

  /** With a sensor for each state. */
  public StateEstimation(Plant plant, boolean robust) {
    this(plant, robust, Sensors.ofState(plant));
  }

  /** Any other sensors need an estimator. */
  public static StateEstimation from(Sensors sensors, Plant plant) {
    return new StateEstimation(plant, true, sensors);
  }

  public static StateEstimation direct(Plant plant) {
    return new StateEstimation(plant, false);
  }

  /** The plant that governors predict, and that their batches are made for. */
  public Plant governed() {
    return robust ? new RobustPlant(plant) : plant;
  }

  /** The numbers of the estimator and the margins. It must be robust. */
  public Constants describe() {
    return new KalmanFilter(plant, sensors)
        .describe()
        .with("usual_margins", Margins.usual(plant))
        .with("least_margins", Margins.withFloor(plant, new double[plant.spec().constraintCount()]))
        .with("most_margins", Margins.most(plant));
  }

  public Observer newObserver() {
    return robust
        ? new Estimator(plant, sensors)
        : (timeS, measured, previous, demand, samples, index) ->
            samples.set(index, measured, previous, demand);
  }

  /** Readies observed samples for a model's governor, in place. For one thread. */
  public Consumer<SampleBatch> newMargins(Model model) {
    return robust ? new Margins(plant, model)::writeTo : samples -> {};
  }

  /** A governor of some kind, such as {@code Governors::guarded}, for observed samples. */
  public Governor newGovernor(BiFunction<Plant, Model, Governor> kind, Model model) {
    Governor governor = kind.apply(governed(), model);
    Consumer<SampleBatch> margins = newMargins(model);
    return (samples, decisions) -> {
      margins.accept(samples);
      governor.decide(samples, decisions);
    };
  }
}
