package io.fleetgov.core.internal.modes;

import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.Constants;
import io.fleetgov.core.internal.plant.Newton;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.exception.MathArithmeticException;
import org.apache.commons.math3.exception.MathIllegalArgumentException;
import org.apache.commons.math3.exception.MathIllegalStateException;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;

/**
 * A plant linearised at one steady state, in the coordinates of its modes. Never changed once made.
 *
 * <pre>{@code
 * x = rest + restPerCommand dv + restPerBias db + fromModes m
 * y = values + valuesPerCommand dv + valuesPerBias db + shares m
 * }</pre>
 *
 * <p>{@code dv} and {@code db} are the distances from its own command and bias. With those held, a
 * step multiplies a real mode by a number between 0 and 1. It turns a complex pair and shrinks it.
 */
final class Modes {
  final double command;
  final double bias;
  final double[] rest;
  final double[] restPerCommand;
  final double[] restPerBias;
  final double[] values;
  final double[] valuesPerCommand;
  final double[] valuesPerBias;

  /** By state and mode. */
  final double[][] fromModes;

  /** Its inverse. */
  final double[][] toModes;

  /** By constraint and mode. */
  final double[][] shares;

  /** By mode: what one step multiplies it by. Each of a pair has the factor or its conjugate. */
  final Complex[] stepFactors;

  /** By mode: whether it forms a complex pair with the next. */
  final boolean[] startsPair;

  private Modes(BiasedPlant plant, double command, double bias, double[] rest) {
    this.command = command;
    this.bias = bias;
    this.rest = rest;
    int states = rest.length;
    double[] scales = Newton.scalesOf(plant.spec);
    // Counted in the widths of the envelope, the states are of like size, as the solver needs.
    RealMatrix scale = MatrixUtils.createRealDiagonalMatrix(scales);
    RealMatrix unscale = MatrixUtils.inverse(scale);
    RealMatrix rates = derivatives(plant.dynamics::sensitivityRates, states, scales);
    RealMatrix outputs =
        derivatives(plant.dynamics::constraintSlopes, plant.spec.constraintCount(), scales);
    RealMatrix jacobian = unscale.multiply(rates.getSubMatrix(0, states - 1, 0, states - 1));
    RealMatrix gradients = outputs.getSubMatrix(0, outputs.getRowDimension() - 1, 0, states - 1);

    // From J dx + df/dv dv + db = 0.
    RealMatrix shift = MatrixUtils.inverse(jacobian).multiply(unscale).scalarMultiply(-1);
    double[] perCommand = shift.operate(rates.getColumn(states));
    double[] perBias = plant.isBiased() ? shift.getColumn(plant.biasedState) : new double[states];
    restPerCommand = scale.operate(perCommand);
    restPerBias = scale.operate(perBias);
    values = new double[plant.spec.constraintCount()];
    plant.dynamics.constraints(rest, command, values);
    valuesPerCommand =
        outputs
            .getColumnVector(states)
            .add(new ArrayRealVector(gradients.operate(perCommand)))
            .toArray();
    valuesPerBias = gradients.operate(perBias);

    EigenDecomposition eigen = new EigenDecomposition(jacobian);
    fromModes = scale.multiply(eigen.getV()).getData();
    toModes = MatrixUtils.inverse(eigen.getV()).multiply(unscale).getData();
    shares = gradients.multiply(eigen.getV()).getData();
    stepFactors = new Complex[states];
    startsPair = new boolean[states];
    for (int mode = 0; mode < states; mode++) {
      Complex z =
          new Complex(eigen.getRealEigenvalue(mode), eigen.getImagEigenvalue(mode))
              .multiply(plant.spec.stepS());
      // A Runge-Kutta step: 1 + z + z^2 / 2 + z^3 / 6 + z^4 / 24, which is positive for any real z.
      stepFactors[mode] =
          z.divide(4)
              .add(1)
              .multiply(z)
              .divide(3)
              .add(1)
              .multiply(z)
              .divide(2)
              .add(1)
              .multiply(z)
              .add(1);
      startsPair[mode] = z.getImaginary() != 0 && !(mode > 0 && startsPair[mode - 1]);
    }
  }

  /**
   * Empty unless the plant has a stable steady state there, inside its envelope and all of its
   * limits.
   */
  static Optional<Modes> at(BiasedPlant plant, double command, double bias) {
    try {
      return plant
          .rest(command, bias)
          .filter(rest -> plant.spec.outsideEnvelope(rest, command).isEmpty())
          .map(rest -> new Modes(plant, command, bias, rest))
          .filter(modes -> Arrays.stream(modes.values).allMatch(value -> value < 0))
          .filter(modes -> Arrays.stream(modes.stepFactors).allMatch(factor -> factor.abs() < 1));
    } catch (MathIllegalArgumentException | MathIllegalStateException | MathArithmeticException e) {
      // Such as two modes that cannot be told apart.
      return Optional.empty();
    }
  }

  /** The room of the constraint that is nearest its limit at rest, in steady margins. */
  double leastRoom(PlantSpec spec) {
    return IntStream.range(0, values.length)
        .mapToDouble(i -> -values[i] / spec.constraints().get(i).steadyMargin())
        .min()
        .orElseThrow();
  }

  /** Counts a mode in a unit so many times larger. Only for use while it is being made. */
  void rescale(int mode, double factor) {
    for (int state = 0; state < rest.length; state++) {
      fromModes[state][mode] *= factor;
      toModes[mode][state] /= factor;
    }
    for (double[] share : shares) {
      share[mode] *= factor;
    }
  }

  /** The state at some values of the modes, and some distance from its command and bias. */
  double[] state(double[] modes, double dv, double db) {
    double[] state = new double[rest.length];
    Arrays.setAll(
        state,
        i -> rest[i] + restPerCommand[i] * dv + restPerBias[i] * db + dot(fromModes[i], modes));
    return state;
  }

  /** With the complex pairs first, so that a reader needs only their number. */
  Constants describe() {
    int[] order =
        IntStream.range(0, rest.length)
            .boxed()
            .sorted(Comparator.comparing(mode -> stepFactors[mode].getImaginary() == 0))
            .mapToInt(Integer::intValue)
            .toArray();
    Function<IntToDoubleFunction, double[]> byMode =
        value -> Arrays.stream(order).mapToDouble(value).toArray();
    return new Constants()
        .with("rest", rest)
        .with("to_modes", Arrays.stream(order).mapToObj(mode -> toModes[mode]).toList())
        .with("modes_per_command", byMode.apply(mode -> dot(toModes[mode], restPerCommand)))
        .with("modes_per_bias", byMode.apply(mode -> dot(toModes[mode], restPerBias)))
        .with("values", values)
        .with("values_per_command", valuesPerCommand)
        .with("values_per_bias", valuesPerBias)
        .with(
            "shares",
            Arrays.stream(shares).map(share -> byMode.apply(mode -> share[mode])).toList())
        .with("pairs", (int) Arrays.stream(order).filter(mode -> startsPair[mode]).count());
  }

  static double dot(double[] one, double[] other) {
    double sum = 0;
    for (int i = 0; i < one.length; i++) {
      sum += one[i] * other[i];
    }
    return sum;
  }

  /** Writes {@code dg/dx S + dg/dv}, as {@link Dynamics} does for rates and constraints. */
  private interface Slopes {
    void at(double[] state, double[] sensitivity, double command, double[] slopes);
  }

  /** A column for each state, in its scale, and a last one for the command. */
  private RealMatrix derivatives(Slopes function, int outputs, double[] scales) {
    RealMatrix matrix = new Array2DRowRealMatrix(outputs, scales.length + 1);
    double[] byCommand = new double[outputs];
    function.at(rest, new double[scales.length], command, byCommand);
    matrix.setColumn(scales.length, byCommand);
    for (int state = 0; state < scales.length; state++) {
      double[] direction = new double[scales.length];
      direction[state] = scales[state];
      double[] slopes = new double[outputs];
      function.at(rest, direction, command, slopes);
      Arrays.setAll(slopes, i -> slopes[i] - byCommand[i]);
      matrix.setColumn(state, slopes);
    }
    return matrix;
  }
}
