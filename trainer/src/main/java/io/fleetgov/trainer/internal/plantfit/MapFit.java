package io.fleetgov.trainer.internal.plantfit;

import io.fleetgov.core.Interval;
import io.fleetgov.core.Plant;
import io.fleetgov.core.internal.Rms;
import io.fleetgov.core.internal.Text;
import io.fleetgov.core.internal.airpath.AirPathConstants;
import io.fleetgov.core.internal.airpath.AirPathDynamics;
import io.fleetgov.core.internal.airpath.AirPathParameter;
import io.fleetgov.core.internal.airpath.AirPathParameters;
import io.fleetgov.core.internal.airpath.CompressorMap;
import io.fleetgov.core.internal.airpath.MapPoint;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleBinaryOperator;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.analysis.polynomials.PolynomialFunction;

/**
 * The three polynomials of the compressor's map, fitted to a supplier's points. A speed line is
 * flat near surge and steep near choke, so a point's error is its distance from the line, with flow
 * and pressure ratio each as a share of its highest.
 */
public final class MapFit {
  private static final int LEAST_SPEEDS = 3;
  private static final int LEAST_POINTS = 9;

  /** Speeds within this factor are one speed line. */
  private static final double SAME_SPEED = 1.02;

  /** The distance that a measured point is expected to have. */
  private static final double USUAL_DISTANCE = 0.002;

  private static final double POOR_DISTANCE = 0.03;

  /** The prior deviation of a coefficient, as a share of its polynomial's first guess. */
  private static final double SPREAD = 0.5;

  /** Each power is expected to matter less, so that a polynomial bends only where points ask. */
  private static final double SPREAD_BY_POWER = 0.3;

  private static final double REACH = 20;
  private static final int MAX_ITERATIONS = 300;
  private static final int DIGITS = 10;

  /** A polynomial's parameters, how many of its powers are fitted, and its first guess. */
  private record Term(List<AirPathParameter> parameters, int powers, double guess) {}

  public final List<MapPoint> points;
  public final List<String> warnings = new ArrayList<>();
  public final List<Double> speedsRadS = new ArrayList<>();
  public final Rms distance = new Rms();
  public final double worstDistance;

  private final Draft draft;
  private final double ambientPa;
  private final Interval machs;
  private final double topFlowKgS;
  private final double topRise;
  private final List<Term> terms;

  /**
   * Sets the draft's map, and its surge and choke lines where points are marked as on them.
   *
   * @throws IllegalArgumentException if the points cannot give a map
   */
  public MapFit(Draft draft, List<MapPoint> points) {
    this.draft = draft;
    this.points = points;
    ambientPa = draft.get(AirPathParameter.AMBIENT_PRESSURE_PA);
    for (double speed : points.stream().mapToDouble(MapPoint::speedRadS).sorted().toArray()) {
      if (speedsRadS.isEmpty() || speed > SAME_SPEED * speedsRadS.get(speedsRadS.size() - 1)) {
        speedsRadS.add(speed);
      }
    }
    if (speedsRadS.size() < LEAST_SPEEDS || points.size() < LEAST_POINTS) {
      throw new IllegalArgumentException(
          Text.format(
              "it has %d points at %d speeds, and a map takes %d points at %d",
              points.size(), speedsRadS.size(), LEAST_POINTS, LEAST_SPEEDS));
    }
    CompressorMap map = mapOf(draft.values());
    machs = rangeOf(point -> at(map, point).mach());
    if (machs.max() > CompressorMap.SEARCHED_MACH.max() || machs.max() < 0.2) {
      throw new IllegalArgumentException(
          Text.format(
              "its top speed is Mach %.2g at the tip of a wheel of %s m; set compressor_diameter_m, and check the speed's unit",
              machs.max(), Text.plain(draft.get(AirPathParameter.COMPRESSOR_DIAMETER_M))));
    }
    topFlowKgS = rangeOf(MapPoint::flowKgS).max();
    topRise = rangeOf(MapPoint::pressureRatio).max() - 1;
    terms =
        List.of(
            term(
                AirPathParameter.MAP_PHI_MAX_0,
                AirPathParameter.MAP_PHI_MAX_4,
                1.1 * rangeOf(point -> at(map, point).flowCoefficient(point.flowKgS())).max()),
            term(AirPathParameter.MAP_BETA_0, AirPathParameter.MAP_BETA_2, 6),
            term(
                AirPathParameter.MAP_PSI_MAX_0,
                AirPathParameter.MAP_PSI_MAX_5,
                1.05 * rangeOf(point -> at(map, point).headCoefficient()).max()));

    double[] start = new double[terms.stream().mapToInt(Term::powers).sum()];
    double[] found =
        new LeastSquares(
                x ->
                    Arrays.stream(distances(parametersAt(x)))
                        .map(each -> each / USUAL_DISTANCE)
                        .toArray(),
                () -> {})
            .solve(start, REACH, MAX_ITERATIONS);
    Map<String, Double> best = parametersAt(found);
    terms.forEach(
        term ->
            term.parameters.forEach(
                each -> draft.set(each, best.getOrDefault(each.key(), 0.0), DIGITS)));
    double[] distances = distances(draft.values());
    Arrays.stream(distances).forEach(distance::add);
    worstDistance = Arrays.stream(distances).map(Math::abs).max().orElseThrow();
    if (worstDistance > POOR_DISTANCE) {
      warnings.add(
          Text.format(
              "the map misses a point by %.0f %% of its size; look at its plot",
              100 * worstDistance));
    }
    warnings.addAll(LimitLines.fit(draft, points));
  }

  /** The fitted flow, which is below 0 past the speed line's end. */
  public DoubleBinaryOperator newFlowBySpeedAndRatio() {
    CompressorMap map = mapOf(draft.values());
    return (speedRadS, ratio) -> map.flowAt(speedRadS, ratio * ambientPa);
  }

  /** Warns if a plant with this map rests at speeds that the table does not have. */
  public void checkReach(Plant plant) {
    Interval known = rangeOf(MapPoint::speedRadS);
    for (double currentA :
        new double[] {plant.spec().window().min(), plant.spec().window().max()}) {
      double speedRadS = plant.equilibrium(currentA)[AirPathDynamics.OMEGA];
      if (speedRadS * SAME_SPEED < known.min() || speedRadS > SAME_SPEED * known.max()) {
        warnings.add(
            Text.format(
                "at %.0f A the compressor rests at %.0f rpm, outside the table's speeds, so the map is a guess there",
                currentA, speedRadS * 30 / Math.PI));
      }
    }
  }

  private Term term(AirPathParameter first, AirPathParameter last, double guess) {
    List<AirPathParameter> parameters = List.copyOf(EnumSet.range(first, last));
    // One power fewer than the lines could fix, so that it does not swing between them.
    return new Term(parameters, Math.min(parameters.size(), speedsRadS.size() - 1), guess);
  }

  /** The unknowns are coefficients in t, which runs from -1 to 1 over the table's Mach numbers. */
  private Map<String, Double> parametersAt(double[] x) {
    PolynomialFunction t =
        new PolynomialFunction(
            new double[] {-2 * machs.at(0.5) / machs.width(), 2 / machs.width()});
    Map<String, Double> parameters = draft.values();
    int first = 0;
    for (Term term : terms) {
      PolynomialFunction sum = new PolynomialFunction(new double[] {0});
      for (int power = term.powers - 1; power >= 0; power--) {
        double coefficient =
            term.guess
                * ((power == 0 ? 1 : 0)
                    + SPREAD * Math.pow(SPREAD_BY_POWER, power) * x[first + power]);
        sum = sum.multiply(t).add(new PolynomialFunction(new double[] {coefficient}));
      }
      double[] inMach = Arrays.copyOf(sum.getCoefficients(), term.parameters.size());
      for (int power = 0; power < inMach.length; power++) {
        AirPathParameter parameter = term.parameters.get(power);
        parameters.put(parameter.key(), parameter.clamp(inMach[power]));
      }
      first += term.powers;
    }
    return parameters;
  }

  /** To first order: the error in flow, over the length of the line's normal. */
  private double[] distances(Map<String, Double> parameters) {
    CompressorMap map = mapOf(parameters);
    double nudge = 1e-5;
    return points.stream()
        .mapToDouble(
            point -> {
              double flow = map.flowAt(point.speedRadS(), point.pressureRatio() * ambientPa);
              double higher =
                  map.flowAt(
                      point.speedRadS(), (point.pressureRatio() + nudge * topRise) * ambientPa);
              double off =
                  (flow - point.flowKgS()) / Math.hypot(topFlowKgS, (higher - flow) / nudge);
              return Double.isFinite(off) ? off : 1;
            })
        .toArray();
  }

  private CompressorMap at(CompressorMap map, MapPoint point) {
    map.flowAt(point.speedRadS(), point.pressureRatio() * ambientPa);
    return map;
  }

  private Interval rangeOf(ToDoubleFunction<MapPoint> value) {
    DoubleSummaryStatistics all = points.stream().mapToDouble(value).summaryStatistics();
    return new Interval(all.getMin(), all.getMax());
  }

  private static CompressorMap mapOf(Map<String, Double> parameters) {
    return new CompressorMap(new AirPathConstants(new AirPathParameters(parameters)));
  }
}
