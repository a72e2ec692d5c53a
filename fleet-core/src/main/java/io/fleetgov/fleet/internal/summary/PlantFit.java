package io.fleetgov.fleet.internal.summary;

import io.fleetgov.core.Plant;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.schemas.internal.format.Packer;
import io.fleetgov.schemas.internal.format.Unpacker;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SortedMap;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** How well one vehicle's plant fits the equations that its governor predicts by. */
public final class PlantFit {
  /** A vehicle stands out if its error is this many times the fleet's median. */
  private static final double ERROR_RATIO = 2;

  /** In steady margins. A smaller error is harmless, whatever the others have. */
  private static final double LEAST_ERROR = 0.05;

  /** It also does if its bias is this share of the largest possible one from the fleet's median. */
  private static final double BIAS_SHARE = 0.3;

  private static final int LEAST_SAMPLES = 100;

  /** A vehicle beside the others. */
  public record Ranked(String vehicleId, PlantFit fit, boolean standsOut) {}

  private final PlantSpec plant;
  private final double[] errorSquares;
  private double biasSum;
  private long samples;

  PlantFit(PlantSpec plant) {
    this.plant = plant;
    errorSquares = new double[plant.constraintCount()];
  }

  /** Those that stand out first, and then by their error. */
  public static List<Ranked> rank(SortedMap<String, VehicleSummary> vehicles, Plant plant) {
    List<Ranked> judged =
        vehicles.entrySet().stream()
            .map(each -> new Ranked(each.getKey(), each.getValue().fit, false))
            .filter(each -> each.fit.samples >= LEAST_SAMPLES)
            .toList();
    if (judged.isEmpty() || plant.uncertainty().isEmpty()) {
      return List.of();
    }
    double errorLimit = Math.max(LEAST_ERROR, ERROR_RATIO * median(judged, PlantFit::error));
    double usualBias = median(judged, PlantFit::meanBias);
    double biasLimit = BIAS_SHARE * plant.uncertainty().orElseThrow().maxBias();
    return judged.stream()
        .map(
            each ->
                new Ranked(
                    each.vehicleId,
                    each.fit,
                    each.fit.error() > errorLimit
                        || Math.abs(each.fit.meanBias() - usualBias) > biasLimit))
        .sorted(
            Comparator.comparing(Ranked::standsOut)
                .thenComparingDouble(each -> each.fit.error())
                .reversed())
        .toList();
  }

  public long samples() {
    return samples;
  }

  public double meanBias() {
    return biasSum / samples;
  }

  public double rmse(int constraint) {
    return Math.sqrt(errorSquares[constraint] / samples);
  }

  /** That of the worst constraint, in its steady margins. */
  public double error() {
    return IntStream.range(0, errorSquares.length)
        .mapToDouble(i -> rmse(i) / plant.constraints().get(i).steadyMargin())
        .max()
        .orElseThrow();
  }

  /** Passes over a sample whose errors are NaN, as they are while an estimator settles. */
  void add(double bias, IntToDoubleFunction errorOfConstraint) {
    if (!Double.isNaN(errorOfConstraint.applyAsDouble(0))) {
      samples++;
      biasSum += bias;
      for (int i = 0; i < errorSquares.length; i++) {
        double error = errorOfConstraint.applyAsDouble(i);
        errorSquares[i] += error * error;
      }
    }
  }

  void addAll(PlantFit other) {
    samples += other.samples;
    biasSum += other.biasSum;
    Arrays.setAll(errorSquares, i -> errorSquares[i] + other.errorSquares[i]);
  }

  void write(Packer out) {
    out.whole(samples);
    if (samples > 0) {
      out.real(biasSum);
      Arrays.stream(errorSquares).forEach(out::real);
    }
  }

  void read(Unpacker in) {
    samples = in.whole();
    if (samples > 0) {
      biasSum = in.real();
      Arrays.setAll(errorSquares, any -> in.real());
    }
  }

  /** The lower one, so that of two vehicles the worse can stand out. */
  private static double median(List<Ranked> vehicles, ToDoubleFunction<PlantFit> figure) {
    return vehicles.stream()
        .map(Ranked::fit)
        .mapToDouble(figure)
        .sorted()
        .toArray()[(vehicles.size() - 1) / 2];
  }
}
