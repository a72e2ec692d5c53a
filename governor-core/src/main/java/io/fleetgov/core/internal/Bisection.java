package io.fleetgov.core.internal;

import java.util.function.DoublePredicate;

/** Finds where a condition stops holding, to the last bit. */
public final class Bisection {
  private Bisection() {}

  /** The point nearest {@code fails} that holds, given that {@code holds} does. */
  public static double lastTrue(double holds, double fails, DoublePredicate condition) {
    double middle = (holds + fails) / 2;
    while (Math.min(holds, fails) < middle && middle < Math.max(holds, fails)) {
      if (condition.test(middle)) {
        holds = middle;
      } else {
        fails = middle;
      }
      middle = (holds + fails) / 2;
    }
    return holds;
  }
}
