package io.fleetgov.trainer.internal.plantfit;

import static io.fleetgov.core.internal.airpath.AirPathParameter.AIR_FLOW_NOISE_KG_S;
import static io.fleetgov.core.internal.airpath.AirPathParameter.MANIFOLD_ERROR_PA;
import static io.fleetgov.core.internal.airpath.AirPathParameter.MIN_MARGIN_OXYGEN_RATIO;
import static io.fleetgov.core.internal.airpath.AirPathParameter.MIN_MARGIN_PRESSURE_PA;
import static io.fleetgov.core.internal.airpath.AirPathParameter.PRESSURE_NOISE_PA;
import static io.fleetgov.core.internal.airpath.AirPathParameter.SPEED_ERROR_RAD_S;
import static io.fleetgov.core.internal.airpath.AirPathParameter.SPEED_NOISE_RAD_S;
import static io.fleetgov.core.internal.airpath.AirPathParameter.VOLTAGE_NOISE_V;

import io.fleetgov.core.AirPathPlant;
import io.fleetgov.core.Constraint;
import io.fleetgov.core.Plant;
import io.fleetgov.core.internal.airpath.AirPathDynamics;
import io.fleetgov.core.internal.airpath.AirPathParameter;
import io.fleetgov.core.internal.loop.LoggedDrive;
import io.fleetgov.core.internal.robust.Doubt;
import io.fleetgov.core.internal.robust.Estimator;
import io.fleetgov.core.internal.robust.Sensors;
import io.fleetgov.core.internal.traits.Sensor;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Sets what the estimator and the robust governor need to know of a fitted plant and its sensors.
 */
final class EstimatorTuning {
  /** Of the default noise. Below it the log is a simulator's, and says nothing of a real sensor. */
  private static final double LEAST_NOISE_SHARE = 0.1;

  /** A governor that rides a limit steps whenever noise lets it, and so finds the noise's tail. */
  private static final double MARGIN_DEVIATIONS = 4.5;

  /** Of the steady margin: for what the equations get wrong in driving that no log had. */
  private static final double MODEL_SHARE = 0.2;

  private static final Map<String, AirPathParameter> NOISES =
      Map.of(
          "p_ca", PRESSURE_NOISE_PA,
          "p_sm", PRESSURE_NOISE_PA,
          "omega_cp", SPEED_NOISE_RAD_S,
          "air_flow", AIR_FLOW_NOISE_KG_S,
          "v_cm", VOLTAGE_NOISE_V);

  private record Trial(double value, double cost) {}

  final List<String> warnings = new ArrayList<>();

  private final FitData data;
  private final Draft draft;

  /** The draft must be of a plant that is not refused. */
  EstimatorTuning(FitData data, Draft draft) {
    this.data = data;
    this.draft = draft;
  }

  /** {@code uncovered} is the share of the window that no log covers. */
  void run(double uncovered) {
    takeNoise();
    choose(MANIFOLD_ERROR_PA, List.of(20.0, 35.0, 70.0, 140.0, 280.0));
    choose(SPEED_ERROR_RAD_S, List.of(0.5, 1.0, 2.0, 4.0, 8.0));
    Plant plant = new AirPathPlant(draft.values());
    double[] deviations =
        Doubt.resting(plant, Sensors.named(plant, data.pieces.get(0).sensors().names()));
    setMargin(MIN_MARGIN_OXYGEN_RATIO, AirPathDynamics.STARVATION, deviations, MODEL_SHARE, plant);
    // Where no log goes, the pressure at rest is a guess, which moves surge and leaves the oxygen
    // ratio.
    setMargin(
        MIN_MARGIN_PRESSURE_PA, AirPathDynamics.SURGE, deviations, MODEL_SHARE + uncovered, plant);
  }

  private void takeNoise() {
    Map<AirPathParameter, Double> largest = new HashMap<>();
    for (FitData.Piece piece : data.pieces) {
      for (Sensor sensor : piece.sensors().list()) {
        AirPathParameter stated = NOISES.get(sensor.role());
        if (stated != null && sensor.noise() > LEAST_NOISE_SHARE * stated.defaultValue()) {
          largest.merge(stated, sensor.noise(), Math::max);
        }
      }
    }
    largest.forEach((parameter, noise) -> draft.set(parameter, noise, 2));
  }

  /**
   * How much to trust an equation: as much as lets the estimator best foresee the next readings.
   */
  private void choose(AirPathParameter error, List<Double> values) {
    Trial best =
        values.parallelStream()
            .map(value -> new Trial(value, surprise(draft.with(error, value))))
            .min(Comparator.comparingDouble(Trial::cost))
            .orElseThrow();
    draft.set(error, best.value, 3);
  }

  private double surprise(Map<String, Double> parameters) {
    Plant plant = new AirPathPlant(parameters);
    double sum = 0;
    for (FitData.Piece piece : data.pieces) {
      LoggedDrive drive = piece.drive();
      Sensors stated = Sensors.named(plant, piece.sensors().names());
      Estimator estimator = new Estimator(plant, stated);
      double[] readings = new double[stated.size()];
      for (int row = 0; row < drive.rows(); row++) {
        drive.copyReadings(row, readings);
        estimator.update(drive.timeS(row), readings, drive.previous(row), drive.applied(row));
        for (int i = 0; data.isFitted(piece, row) && i < readings.length; i++) {
          double noise = stated.get(i).noise();
          // Nearly the square for what noise explains, and mild on a spike.
          sum += noise > 0 ? Math.log1p(Math.pow(estimator.surprise(i) / (3 * noise), 2)) : 0;
        }
      }
    }
    return sum;
  }

  /** Past the steady margin, the plant could not rest at every demand that a governor accepts. */
  private void setMargin(
      AirPathParameter floor, int index, double[] deviations, double share, Plant plant) {
    Constraint constraint = plant.spec().constraints().get(index);
    double margin = MARGIN_DEVIATIONS * deviations[index] + share * constraint.steadyMargin();
    double capped = Math.min(constraint.steadyMargin(), margin);
    if (capped > draft.get(floor)) {
      draft.set(floor, capped, 2);
    }
    if (MARGIN_DEVIATIONS * deviations[index] > capped) {
      warnings.add(
          "the estimate of "
              + constraint.name()
              + " is too uncertain for its steady margin, so a governor may still graze that limit; raise the steady margin, or use better sensors");
    }
  }
}
