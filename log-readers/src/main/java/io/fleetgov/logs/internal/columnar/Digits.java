package io.fleetgov.logs.internal.columnar;

/** Writes a number so that it reads back as itself. NaN, which stands for no value, is "". */
final class Digits {
  private Digits() {}

  static String of(double value) {
    // A whole number may be an id, or a packed clock.
    return Double.isNaN(value)
        ? ""
        : isWhole(value) ? Long.toString((long) value) : Double.toString(value);
  }

  static String of(float value) {
    return Float.isNaN(value) || isWhole(value) ? of((double) value) : Float.toString(value);
  }

  private static boolean isWhole(double value) {
    return value == Math.rint(value) && Math.abs(value) < Long.MAX_VALUE;
  }
}
