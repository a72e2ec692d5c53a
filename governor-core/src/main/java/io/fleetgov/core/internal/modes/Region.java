package io.fleetgov.core.internal.modes;

import io.fleetgov.core.Interval;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;

/**
 * Chooses each mode's unit, so that the region {@code |m| <= 1} is where the plant is nearly
 * linear. Nothing rests on the choice but how early predictions end.
 */
final class Region {
  /** One unit of a mode makes the linear prediction err by this share of a constraint's room. */
  private static final double ERROR_SHARE = 0.25;

  /** The same for a mode that no prediction can wait out, and so must not fill the region. */
  private static final double SLOW_ERROR_SHARE = 0.6;

  /** Of the horizon: how long a mode is followed. One that lasts longer is slow. */
  private static final double WATCHED_SHARE = 0.125;

  /** Of the envelope: a unit moves no state by more. */
  private static final double LARGEST_SHARE = 0.25;

  /** The same, of the distance from rest to the envelope's edge. */
  private static final double EDGE_SHARE = 0.9;

  private static final int MAX_ROUNDS = 8;

  private Region() {}

  /**
   * The region keeps its distance from the envelope at up to {@code dv} and {@code db} away too.
   */
  static Optional<Modes> fit(BiasedPlant plant, Modes modes, double dv, double db) {
    double[] reaches = new double[modes.rest.length];
    Arrays.setAll(
        reaches,
        state ->
            reach(
                plant.spec.states().get(state).envelope(),
                modes.rest[state],
                Math.abs(modes.restPerCommand[state] * dv)
                    + Math.abs(modes.restPerBias[state] * db)));
    if (dv > 0 && Arrays.stream(reaches).anyMatch(reach -> reach <= 0)) {
      return Optional.empty();
    }
    for (int mode = 0; mode < reaches.length; mode += modes.startsPair[mode] ? 2 : 1) {
      int[] own = IntStream.range(mode, mode + (modes.startsPair[mode] ? 2 : 1)).toArray();
      double largest = 0;
      for (int each : own) {
        for (int state = 0; state < reaches.length; state++) {
          largest = Math.max(largest, Math.abs(modes.fromModes[state][each]) / reaches[state]);
        }
      }
      double factor = 1 / largest;
      double aim =
          lifetimeSteps(modes, mode) > WATCHED_SHARE * plant.spec.horizonSteps()
              ? SLOW_ERROR_SHARE
              : ERROR_SHARE;
      for (int round = 0; round < MAX_ROUNDS; round++) {
        for (int each : own) {
          modes.rescale(each, factor);
        }
        double error = 0;
        for (int each : own) {
          error =
              Math.max(
                  error,
                  Math.max(
                      error(plant, modes, mode, each, 1), error(plant, modes, mode, each, -1)));
        }
        if (error <= 1.1 * aim) {
          break;
        }
        // The error grows about as the square, and far from rest much faster.
        factor = error < 10 * aim ? Math.sqrt(aim / error) : 0.5;
      }
    }
    return Optional.of(modes);
  }

  /** The linear prediction's largest error from one unit of a mode, as a share of the room. */
  private static double error(BiasedPlant plant, Modes modes, int first, int mode, int sign) {
    double[] m = new double[modes.rest.length];
    m[mode] = sign;
    double[] state = modes.state(m, 0, 0);
    double[] values = new double[modes.values.length];
    Complex factor = modes.stepFactors[first];
    double steps = Math.min(WATCHED_SHARE * plant.spec.horizonSteps(), lifetimeSteps(modes, first));
    double error = 0;
    for (int step = 0; step <= steps + 1; step++) {
      plant.dynamics.constraints(state, modes.command, values);
      for (int i = 0; i < values.length; i++) {
        double linear = modes.values[i] + Modes.dot(modes.shares[i], m);
        error = Math.max(error, Math.abs((values[i] - linear) / modes.values[i]));
      }
      plant.step(state, modes.command, modes.bias);
      if (modes.startsPair[first]) {
        double turned = factor.getReal() * m[first] + factor.getImaginary() * m[first + 1];
        m[first + 1] = factor.getReal() * m[first + 1] - factor.getImaginary() * m[first];
        m[first] = turned;
      } else {
        m[first] *= factor.getReal();
      }
    }
    return error;
  }

  private static double lifetimeSteps(Modes modes, int mode) {
    return -1 / Math.log(modes.stepFactors[mode].abs());
  }

  /**
   * How far a unit may move a state. Near the envelope's edge, the equations may stop making sense.
   */
  private static double reach(Interval envelope, double rest, double spread) {
    return Math.min(
        LARGEST_SHARE * envelope.width(),
        EDGE_SHARE * (Math.min(rest - envelope.min(), envelope.max() - rest) - spread));
  }
}
