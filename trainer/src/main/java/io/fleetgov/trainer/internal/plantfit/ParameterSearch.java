package io.fleetgov.trainer.internal.plantfit;

import io.fleetgov.core.internal.airpath.AirPathParameter;
import io.fleetgov.core.internal.airpath.AirPathParameters;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;

/**
 * Finds the parameters that the data can tell, and their values. It first fits all that it may,
 * then chooses among them, and fits the chosen with the others back at their start.
 */
final class ParameterSearch {
  private static final int MAX_ITERATIONS = 12;

  /** At most three fits of all parameters, and one of the chosen. */
  private static final int ROUNDS = 4;

  /** A nozzle chokes at 1.9, and the cathode's outlet adds a little. */
  private static final double REAL_CHOKED_RATIO = 2;

  /** The data tell a parameter if they narrow its prior to a third: {@code 1 / sqrt(1 + 8)}. */
  private static final double LEAST_INFORMATION = 8;

  private final OutputErrors errors;

  /** Where the priors are centred. */
  final Map<String, Double> start;

  private final DoubleConsumer progress;
  private int round;
  private int iterations;

  ParameterSearch(OutputErrors errors, Map<String, Double> start, DoubleConsumer progress) {
    this.errors = errors;
    this.start = new LinkedHashMap<>(start);
    this.progress = progress;
  }

  /** For each parameter that the data tell, how many spreads it has moved. */
  Map<Adjustable, Double> run() {
    List<Adjustable> all = Adjustable.of(start);
    double[] rough = fitRoughly(all);
    if (!errors.areNoise(errors.usualSizes(errors.of(parametersAt(all, rough))))) {
      assumeARealStack();
      all = Adjustable.of(start).stream().filter(this::canBeToldOfARealStack).toList();
      rough = fitRoughly(all);
    }
    LeastSquares reweighed = problem(all, all, rough);
    double[] best = solve(reweighed, rough);

    List<Integer> told = told(reweighed.information(best));
    List<Adjustable> chosen = told.stream().map(all::get).toList();
    double[] found =
        solve(problem(chosen, all, best), told.stream().mapToDouble(i -> best[i]).toArray());
    Map<Adjustable, Double> moves = new LinkedHashMap<>();
    IntStream.range(0, found.length).forEach(i -> moves.put(chosen.get(i), found[i]));
    return moves;
  }

  /** With no sensor between them, the manifold's volume would take up the cathode's misfit. */
  private boolean canBeToldOfARealStack(Adjustable each) {
    return each.parameter() != AirPathParameter.MANIFOLD_VOLUME_M3 || errors.hasBothPressures();
  }

  /** The sensors are weighed by their errors, which are here those of the start. */
  private double[] fitRoughly(List<Adjustable> all) {
    return solve(problem(all, all, new double[all.size()]), new double[all.size()]);
  }

  /**
   * The paper simplifies in two ways that no scaling makes up for. Its manifold keeps its
   * temperature, which is a tenth of the oxygen ratio in a fast rise. Its throttle is always
   * choked, which is 7 kPa of surge at a low current. Both are dropped for any log that its
   * equations do not explain.
   */
  private void assumeARealStack() {
    double gamma = new AirPathParameters(start).get(AirPathParameter.AIR_HEAT_CAPACITY_RATIO);
    start.replace(AirPathParameter.MANIFOLD_POLYTROPIC_INDEX.key(), 1.0, gamma);
    start.replace(AirPathParameter.CHOKED_PRESSURE_RATIO.key(), 1.0, REAL_CHOKED_RATIO);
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

  /** In {@code free}, with the sensors weighed by their errors where {@code all} are {@code at}. */
  private LeastSquares problem(List<Adjustable> free, List<Adjustable> all, double[] at) {
    double[] sizes = errors.usualSizes(errors.of(parametersAt(all, at)));
    return new LeastSquares(
        x -> errors.weigh(errors.of(parametersAt(free, x)), sizes),
        () ->
            progress.accept(
                (round + Math.min(1, (double) ++iterations / MAX_ITERATIONS)) / ROUNDS));
  }

  private double[] solve(LeastSquares problem, double[] from) {
    double[] found = problem.solve(from, Adjustable.REACH, MAX_ITERATIONS);
    iterations = 0;
    progress.accept((double) ++round / ROUNDS);
    return found;
  }

  private Map<String, Double> parametersAt(List<Adjustable> free, double[] x) {
    Map<String, Double> parameters = new LinkedHashMap<>(start);
    for (int i = 0; i < x.length; i++) {
      parameters.put(free.get(i).key(), free.get(i).valueAt(x[i], start));
    }
    return parameters;
  }
}
