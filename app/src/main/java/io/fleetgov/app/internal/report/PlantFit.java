package io.fleetgov.app.internal.report;

import io.fleetgov.avro.DecisionFrame;
import io.fleetgov.core.Plant;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.Uncertainty;
import io.fleetgov.core.internal.Lazy;
import io.fleetgov.core.internal.Rms;
import io.fleetgov.core.internal.robust.Estimator;
import io.fleetgov.schemas.internal.format.Columns;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** How well each vehicle's plant fits the equations that its governor predicts by. */
final class PlantFit {
  /** A vehicle stands out if its error is this many times the fleet's median. */
  private static final double ERROR_RATIO = 2;

  /** In steady margins. A smaller error is harmless, whatever the others have. */
  private static final double LEAST_ERROR = 0.05;

  /** It also does if its bias is this share of the largest possible one from the fleet's median. */
  private static final double BIAS_SHARE = 0.3;

  private static final int LEAST_SAMPLES = 100;

  private final Plant plant;
  private final Optional<Uncertainty> uncertainty;
  private final PlantSpec spec;
  private final Map<String, Vehicle> vehicles = new TreeMap<>();

  PlantFit(Plant plant) {
    this.plant = plant;
    spec = plant.spec();
    uncertainty = plant.uncertainty();
  }

  /** Takes a robust governor's errors. For another's frames, it runs an estimator of its own. */
  void add(DecisionFrame frame) {
    if (uncertainty.isPresent() && !frame.getLate()) {
      Vehicle vehicle = vehicles.computeIfAbsent(frame.getVehicleId(), Vehicle::new);
      for (int i = 0; i < frame.getSequence().size(); i++) {
        if (frame.getBias().isEmpty()) {
          vehicle.estimate(frame, i);
        } else {
          int sample = i;
          vehicle.count(
              frame.getBias().get(i),
              constraint -> frame.getPredictionErrors().get(constraint).get(sample));
        }
      }
    }
  }

  /** Those that stand out first, and then by their error. */
  List<Figures> figures() {
    List<Vehicle> judged =
        vehicles.values().stream().filter(vehicle -> vehicle.samples() >= LEAST_SAMPLES).toList();
    if (judged.isEmpty()) {
      return List.of();
    }
    double errorLimit = Math.max(LEAST_ERROR, ERROR_RATIO * median(judged, Vehicle::error));
    double usualBias = median(judged, Vehicle::meanBias);
    double biasLimit = BIAS_SHARE * uncertainty.orElseThrow().maxBias();
    Predicate<Vehicle> standsOut =
        vehicle ->
            vehicle.error() > errorLimit || Math.abs(vehicle.meanBias() - usualBias) > biasLimit;
    return judged.stream()
        .sorted(
            Comparator.comparing(standsOut::test).thenComparingDouble(Vehicle::error).reversed())
        .map(vehicle -> vehicle.figures().with("stands_out", standsOut.test(vehicle)))
        .toList();
  }

  /** The lower one, so that of two vehicles the worse can stand out. */
  private static double median(List<Vehicle> vehicles, ToDoubleFunction<Vehicle> figure) {
    return vehicles.stream().mapToDouble(figure).sorted().toArray()[(vehicles.size() - 1) / 2];
  }

  private final class Vehicle {
    private final String id;
    private final List<Rms> errors =
        Stream.generate(Rms::new).limit(spec.constraintCount()).toList();
    private final Lazy<Estimator> estimator = new Lazy<>(() -> new Estimator(plant));
    private double biasSum;

    Vehicle(String id) {
      this.id = id;
    }

    void estimate(DecisionFrame frame, int i) {
      Estimator own = estimator.get();
      own.update(
          frame.getTimeS().get(i), Columns.row(frame.getState(), i), frame.getPreviousA().get(i));
      count(own.bias(), own::predictionError);
    }

    void count(double bias, IntToDoubleFunction error) {
      if (!Double.isNaN(error.applyAsDouble(0))) {
        biasSum += bias;
        for (int constraint = 0; constraint < errors.size(); constraint++) {
          errors.get(constraint).add(error.applyAsDouble(constraint));
        }
      }
    }

    long samples() {
      return errors.get(0).count();
    }

    double meanBias() {
      return biasSum / samples();
    }

    /** That of the worst constraint, in its steady margins. */
    double error() {
      return IntStream.range(0, errors.size())
          .mapToDouble(i -> errors.get(i).value() / spec.constraints().get(i).steadyMargin())
          .max()
          .orElseThrow();
    }

    Figures figures() {
      Figures figures =
          new Figures()
              .with("vehicle_id", id)
              .with("samples", samples())
              .with("error_in_steady_margins", error());
      IntStream.range(0, errors.size())
          .forEach(
              i -> figures.with("rmse_" + spec.constraints().get(i).name(), errors.get(i).value()));
      return figures.with("mean_bias", meanBias());
    }
  }
}
