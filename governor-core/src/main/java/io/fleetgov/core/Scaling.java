package io.fleetgov.core;

/**
 * Relates a quantity to the number that a network sees: {@code value = offset + scale * number}.
 */
public record Scaling(double offset, double scale) {
  public Scaling {
    if (!Double.isFinite(offset) || !Double.isFinite(scale) || scale == 0) {
      throw new IllegalArgumentException(
          "a scaling needs a finite offset and a finite scale other than 0, but has "
              + offset
              + " and "
              + scale);
    }
  }

  public double toNetwork(double value) {
    return (value - offset) / scale;
  }

  public double fromNetwork(double number) {
    return offset + scale * number;
  }
}
