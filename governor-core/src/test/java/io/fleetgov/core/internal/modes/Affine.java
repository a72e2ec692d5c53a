package io.fleetgov.core.internal.modes;

/**
 * An interval that remembers what it depends on (affine arithmetic). It stands for every value of
 * {@code center + sum terms[i] e[i] + error e}, with each {@code e} between -1 and 1. The symbols
 * {@code e[i]} are shared between numbers, and the last {@code e} is a number's own.
 *
 * <p>Every operation encloses its exact result. Rounding goes into the error.
 */
public final class Affine {
  static final int SYMBOLS = 9;

  /** Of the operands' size. It is some 40 roundings, where exp and log are good to one. */
  private static final double ROUNDING = 1e-14;

  final double center;
  final double[] terms;
  final double error;
  private final double radius;

  Affine(double center, double[] terms, double error) {
    this.center = center;
    this.terms = terms;
    double spread = 0;
    for (double term : terms) {
      spread += Math.abs(term);
    }
    this.error = error + ROUNDING * (Math.abs(center) + spread + error);
    radius = spread + this.error;
  }

  public static Affine of(double value) {
    return new Affine(value, new double[SYMBOLS], 0);
  }

  /** All of an interval, as one symbol. */
  static Affine across(double low, double high, int symbol) {
    double[] terms = new double[SYMBOLS];
    terms[symbol] = (high - low) / 2;
    return new Affine((low + high) / 2, terms, 0);
  }

  double low() {
    return center - radius;
  }

  double high() {
    return center + radius;
  }

  private double size() {
    return Math.abs(center) + radius;
  }

  public Affine plus(double value) {
    return new Affine(center + value, terms, error);
  }

  /** {@code this + factor other} */
  public Affine plus(double factor, Affine other) {
    double[] sum = new double[SYMBOLS];
    for (int i = 0; i < SYMBOLS; i++) {
      sum[i] = terms[i] + factor * other.terms[i];
    }
    return new Affine(
        center + factor * other.center,
        sum,
        error + Math.abs(factor) * (other.error + ROUNDING * other.size()));
  }

  public Affine times(double factor) {
    return expanded(factor * center, factor, 0, 0);
  }

  public Affine times(Affine other) {
    double[] product = new double[SYMBOLS];
    for (int i = 0; i < SYMBOLS; i++) {
      product[i] = center * other.terms[i] + other.center * terms[i];
    }
    return new Affine(
        center * other.center,
        product,
        Math.abs(center) * other.error
            + Math.abs(other.center) * error
            + radius * other.radius
            + ROUNDING * size() * other.size());
  }

  Affine square() {
    return curved(center * center, 2 * center, 2);
  }

  public Affine exp() {
    double value = Math.exp(center);
    return curved(value, value, Math.exp(high()));
  }

  public Affine log() {
    return curved(Math.log(center), 1 / center, low() > 0 ? -1 / (low() * low()) : Double.NaN);
  }

  /** Of a positive number. */
  public Affine reciprocal() {
    return curved(
        1 / center, -1 / (center * center), low() > 0 ? 2 / (low() * low() * low()) : Double.NaN);
  }

  /**
   * {@code max(this, 0)}. Where the sign is open, it lies between its chord and a parallel through
   * 0.
   */
  Affine positivePart() {
    if (low() >= 0 || high() <= 0) {
      return times(center > 0 ? 1 : 0);
    }
    double slope = high() / (2 * radius);
    double gap = -slope * low();
    return expanded(slope * center, slope, gap / 2, gap / 2);
  }

  /** Lowest power first. It is expanded around the center, so that its terms can cancel. */
  public Affine polynomial(double[] coefficients) {
    double[] shifted = coefficients.clone();
    double largest = 0;
    for (int power = shifted.length - 1; power >= 0; power--) {
      largest = largest * size() + Math.abs(coefficients[power]);
    }
    for (int done = 0; done < shifted.length; done++) {
      for (int power = shifted.length - 2; power >= done; power--) {
        shifted[power] += center * shifted[power + 1];
      }
    }
    double higher = 0;
    for (int power = shifted.length - 1; power >= 3; power--) {
      higher = higher * radius + Math.abs(shifted[power]);
    }
    double bend = shifted[2] * radius * radius / 2;
    return expanded(
        shifted[0],
        shifted[1],
        bend,
        Math.abs(bend) + higher * radius * radius * radius + ROUNDING * largest);
  }

  /** Taylor's theorem, for a second derivative that lies between 0 and {@code farthest}. */
  private Affine curved(double value, double slope, double farthest) {
    double bend = farthest * radius * radius / 4;
    return expanded(value, slope, bend, Math.abs(bend));
  }

  /**
   * {@code value + slope (this - center)}, with a remainder of {@code shift} give or take {@code
   * more}.
   */
  private Affine expanded(double value, double slope, double shift, double more) {
    double[] scaled = new double[SYMBOLS];
    for (int i = 0; i < SYMBOLS; i++) {
      scaled[i] = slope * terms[i];
    }
    return new Affine(value + shift, scaled, Math.abs(slope) * error + more);
  }

  /**
   * Moves the error, and the symbols from {@code first} on, into one of those symbols. This forgets
   * what they meant, so it must be done to all numbers in use, each with a symbol of its own.
   */
  Affine folded(int first, int symbol) {
    double[] kept = new double[SYMBOLS];
    System.arraycopy(terms, 0, kept, 0, first);
    kept[symbol] = error;
    for (int i = first; i < SYMBOLS; i++) {
      kept[symbol] += Math.abs(terms[i]);
    }
    return new Affine(center, kept, 0);
  }
}
