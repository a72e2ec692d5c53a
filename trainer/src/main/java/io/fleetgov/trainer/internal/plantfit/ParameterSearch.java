package io.fleetgov.trainer.internal.plantfit;

import io.fleetgov.core.internal.airpath.AirPathParameter;
import io.fleetgov.core.internal.airpath.AirPathParameters;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;

/**
 * Finds the parameters that the data can tell, and their values. It first fits all that it may,
 * then chooses among them, and fits the chosen with the others back at their start.
 */
final class ParameterSearch {
  private static final int MAX_ITERATIONS = 12;

  private static final int MAX_PASSES = 3;
  private static final double USUAL_ITERATIONS = 20;

  // Shares of the errors: that which is worth another pass, and that which tells two fits apart.
  private static final double PASS_GAIN = 0.3;
  private static final double EXACT_GAIN = 0.0002;

  /** A nozzle chokes at 1.9, and the cathode's outlet drops the rest. */
  private static final double REAL_CHOKED_RATIO = 2.3;

  /** The data tell a parameter if they narrow its prior to a third: {@code 1 / sqrt(1 + 8)}. */
  private static final double LEAST_INFORMATION = 8;

  /**
   * @param start where the priors were centred
   * @param moves for each parameter that the data tell, how many spreads it has moved
   */
  record Result(Map<String, Double> start, Map<Adjustable, Double> moves) {}

  /** {@code x} has the spreads of the free parameters, and {@code sizes} the errors there. */
  @SuppressWarnings("ArrayRecordComponent") // Fits are never compared.
  private record Fit(Map<String, Double> start, List<Adjustable> free, double[] x, double[] sizes) {
    Map<String, Double> parametersAt(double[] spreads) {
      Map<String, Double> parameters = new LinkedHashMap<>(start);
      for (int i = 0; i < spreads.length; i++) {
        parameters.put(free.get(i).key(), free.get(i).valueAt(spreads[i], start));
      }
      return parameters;
    }
  }

  private final OutputErrors errors;
  private final DoubleConsumer progress;
  private int iterations;

  ParameterSearch(OutputErrors errors, DoubleConsumer progress) {
    this.errors = errors;
    this.progress = progress;
  }

  Result run(Map<String, Double> given, Set<String> stated) {
    Map<String, Double> real = asARealStack(given);
    stated.forEach(key -> real.put(key, given.get(key)));
    Fit best =
        fitAll(real, Adjustable.of(real).stream().filter(this::canBeToldOfARealStack).toList());
    if (!real.equals(given)) {
      Fit papers = fitAll(given, Adjustable.of(given));
      boolean exact =
          errors.areNoise(papers.sizes) && isClearlyBelow(papers.sizes, best.sizes, EXACT_GAIN);
      best = exact ? papers : best;
    }
    return fitThoseTold(best);
  }

  /**
   * The paper simplifies in two ways that no scaling makes up for. Its manifold keeps its
   * temperature, which is a tenth of the oxygen ratio in a fast rise. Its throttle is always
   * choked, which is 7 kPa of surge at a low current. Gentle driving may show neither, so both are
   * dropped unless the logs are plainly of the paper's own equations.
   */
  private static Map<String, Double> asARealStack(Map<String, Double> given) {
    Map<String, Double> real = new LinkedHashMap<>(given);
    double gamma = new AirPathParameters(given).get(AirPathParameter.AIR_HEAT_CAPACITY_RATIO);
    real.replace(AirPathParameter.MANIFOLD_POLYTROPIC_INDEX.key(), 1.0, gamma);
    real.replace(AirPathParameter.CHOKED_PRESSURE_RATIO.key(), 1.0, REAL_CHOKED_RATIO);
    return real;
  }

  /** With no sensor between them, the manifold's volume would take up the cathode's misfit. */
  private boolean canBeToldOfARealStack(Adjustable each) {
    return each.parameter() != AirPathParameter.MANIFOLD_VOLUME_M3 || errors.hasBothPressures();
  }

  /** The sensors are weighed by their errors, so it fits again for as long as those shrink. */
  private Fit fitAll(Map<String, Double> start, List<Adjustable> free) {
    Fit fit = new Fit(start, free, new double[free.size()], errors.usualSizes(errors.of(start)));
    for (int pass = 0; pass < MAX_PASSES; pass++) {
      double[] x = problemOf(fit).solve(fit.x, Adjustable.REACH, MAX_ITERATIONS);
      double[] before = fit.sizes;
      fit = new Fit(start, free, x, errors.usualSizes(errors.of(fit.parametersAt(x))));
      if (!isClearlyBelow(fit.sizes, before, PASS_GAIN)) {
        break;
      }
    }
    return fit;
  }

  private Result fitThoseTold(Fit all) {
    List<Integer> told = told(problemOf(all).information(all.x));
    Fit chosen =
        new Fit(
            all.start,
            told.stream().map(all.free::get).toList(),
            told.stream().mapToDouble(i -> all.x[i]).toArray(),
            all.sizes);
    double[] found = problemOf(chosen).solve(chosen.x, Adjustable.REACH, MAX_ITERATIONS);
    Map<Adjustable, Double> moves = new LinkedHashMap<>();
    IntStream.range(0, found.length).forEach(i -> moves.put(chosen.free.get(i), found[i]));
    return new Result(all.start, moves);
  }

  /** By the geometric mean over the sensors. */
  private static boolean isClearlyBelow(double[] sizes, double[] others, double gain) {
    return IntStream.range(0, sizes.length)
            .mapToDouble(i -> Math.log(others[i] / sizes[i]))
            .average()
            .orElse(0)
        > gain;
  }

  /**
   * Takes the parameter of which the data tell most, then that of which they tell most beyond it,
   * and so on. This is Cholesky's method with pivoting. Of two that act alike, only one is taken.
   */
  static List<Integer> told(double[][] information) {
    double[][] left = Arrays.stream(information).map(double[]::clone).toArray(double[][]::new);
    List<Integer> open = new ArrayList<>(IntStream.range(0, left.length).boxed().toList());
    List<Integer> told = new ArrayList<>();
    while (!open.isEmpty()) {
      Integer next = open.stream().max(Comparator.comparingDouble(i -> left[i][i])).orElseThrow();
      if (!(left[next][next] >= LEAST_INFORMATION)) {
        break;
      }
      open.remove(next);
      told.add(next);
      for (int i : open) {
        for (int j : open) {
          left[i][j] -= left[i][next] * left[next][j] / left[next][next];
        }
      }
    }
    return told.stream().sorted().toList();
  }

  private LeastSquares problemOf(Fit fit) {
    return new LeastSquares(
        x -> errors.weigh(errors.of(fit.parametersAt(x)), fit.sizes),
        // The number of iterations is not known beforehand, so the bar slows down as it fills.
        () -> progress.accept(1 - Math.exp(- ++iterations / USUAL_ITERATIONS)));
  }
}
