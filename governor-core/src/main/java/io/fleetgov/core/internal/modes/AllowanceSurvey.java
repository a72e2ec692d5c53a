package io.fleetgov.core.internal.modes;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Measures the allowance that a plant needs, by predicting the whole horizon from many probes. */
final class AllowanceSurvey {
  private static final int PROBES = 1_000;

  /** A few corners of a few cells set the floor, and chance would miss them. */
  private static final int WORST_CORNERS = 100;

  /** So few probes miss the extremes: millions have needed 1.5 times as much. */
  static final double HEADROOM = 2;

  /** Probes nearer to rest than this tell the floor, and the others the quadratic part. */
  private static final double NEAR_SQUARED = 0.02;

  /**
   * With more, the test would hardly ever pass, and the plant is too far from its modes to trust.
   */
  private static final Allowance MOST = new Allowance(0.5, 5);

  private AllowanceSurvey() {}

  /** Empty if the plant does not bear the test out. */
  static Optional<Allowance> measure(BiasedPlant plant, ModeTable table) {
    List<Modes> cells = table.all();
    if (cells.isEmpty()) {
      return Optional.empty();
    }
    RestBound linear = new RestBound(plant.spec, table, Allowance.NONE);

    double floor = Allowance.LEAST.floor();
    double quadratic = Allowance.LEAST.quadratic();
    for (Probe probe : probes(plant, table, cells)) {
      double needed = HEADROOM * excess(plant, linear, probe);
      if (probe.sizeSquared() < NEAR_SQUARED) {
        floor = Math.max(floor, needed);
      } else {
        quadratic = Math.max(quadratic, (needed - floor) / probe.sizeSquared());
      }
      if (!(floor <= MOST.floor() && quadratic <= MOST.quadratic())) {
        return Optional.empty();
      }
    }
    return Optional.of(new Allowance(floor, quadratic));
  }

  private static List<Probe> probes(BiasedPlant plant, ModeTable table, List<Modes> cells) {
    SplittableRandom random = new SplittableRandom(1);
    return Stream.concat(
            cells.stream()
                .flatMap(cell -> Probe.corners(table, cell).stream())
                .map(corner -> Map.entry(corner, errorAtRest(plant, corner)))
                .sorted(Map.Entry.comparingByValue(Comparator.reverseOrder()))
                .limit(WORST_CORNERS)
                .map(Map.Entry::getKey),
            IntStream.range(0, Math.max(PROBES, cells.size()))
                .mapToObj(i -> Probe.draw(table, cells.get(i % cells.size()), random)))
        .toList();
  }

  /**
   * How far the true steady state is from a corner's, as a share of the room. It takes no
   * prediction.
   */
  private static double errorAtRest(BiasedPlant plant, Probe corner) {
    double[] rest = plant.rest(corner.command(), corner.bias()).orElse(null);
    if (rest == null) {
      return Double.POSITIVE_INFINITY;
    }
    Modes cell = corner.cell();
    double[] values = new double[cell.values.length];
    double[] atCorner = new double[values.length];
    plant.dynamics.constraints(rest, corner.command(), values);
    plant.dynamics.constraints(
        Arrays.copyOf(corner.state(), rest.length), corner.command(), atCorner);
    return IntStream.range(0, values.length)
        .mapToDouble(i -> Math.abs((values[i] - atCorner[i]) / cell.values[i]))
        .max()
        .orElseThrow();
  }

  /** How far the prediction rises over a bound, as a share of the room. NaN if it diverges. */
  static double excess(BiasedPlant plant, RestBound bound, Probe probe) {
    double[] rises = rises(plant, bound, probe);
    return IntStream.range(0, rises.length)
        .mapToDouble(i -> rises[i] / -probe.cell().values[i])
        .max()
        .orElseThrow();
  }

  /** The same for each constraint, in its own unit. */
  static double[] rises(BiasedPlant plant, RestBound bound, Probe probe) {
    double[] values = new double[plant.spec.constraintCount()];
    double[] rises = new double[values.length];
    if (!bound.find(probe.state(), probe.command())) {
      Arrays.fill(rises, Double.NaN);
      return rises;
    }
    Arrays.fill(rises, Double.NEGATIVE_INFINITY);
    double[] state = Arrays.copyOf(probe.state(), plant.spec.stateCount());
    for (int step = 0; step <= plant.spec.horizonSteps(); step++) {
      plant.dynamics.constraints(state, probe.command(), values);
      for (int i = 0; i < values.length; i++) {
        rises[i] = Math.max(rises[i], values[i] - bound.of(i));
      }
      plant.step(state, probe.command(), probe.bias());
    }
    return rises;
  }
}
