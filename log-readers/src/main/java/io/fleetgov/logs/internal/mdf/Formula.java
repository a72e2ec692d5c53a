package io.fleetgov.logs.internal.mdf;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.regex.Pattern;

/** Parses an algebraic conversion, such as {@code 0.1 * (X - 40)}. */
final class Formula {
  private static final Pattern TOKEN =
      Pattern.compile("(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][-+]?\\d+)?|[A-Za-z]\\w*|\\S");

  /** Bounds the depth of the parse, and the work for each sample. */
  private static final int MAX_TOKENS = 200;

  private static final Map<String, DoubleUnaryOperator> FUNCTIONS =
      Map.of("sqrt", Math::sqrt, "abs", Math::abs, "exp", Math::exp, "log10", Math::log10);

  private final Deque<String> tokens = new ArrayDeque<>();

  private Formula(String text) {
    TOKEN
        .matcher(text)
        .results()
        .forEach(token -> tokens.add(token.group().toLowerCase(Locale.ROOT)));
  }

  /** Empty for one that uses anything else than arithmetic and the commonest functions. */
  static Optional<DoubleUnaryOperator> parse(String text) {
    Formula formula = new Formula(text);
    try {
      return formula.tokens.size() > MAX_TOKENS
          ? Optional.empty()
          : Optional.of(formula.sum()).filter(whole -> formula.tokens.isEmpty());
    } catch (IllegalArgumentException e) {
      return Optional.empty();
    }
  }

  private DoubleUnaryOperator sum() {
    DoubleUnaryOperator sum = product();
    for (boolean adds; (adds = takes("+")) || takes("-"); ) {
      sum = join(sum, product(), adds ? (a, b) -> a + b : (a, b) -> a - b);
    }
    return sum;
  }

  private DoubleUnaryOperator product() {
    DoubleUnaryOperator product = factor();
    for (boolean multiplies; (multiplies = takes("*")) || takes("/"); ) {
      product = join(product, factor(), multiplies ? (a, b) -> a * b : (a, b) -> a / b);
    }
    return product;
  }

  /** There is no {@code ^}, which is a power to some writers and a bitwise operator to others. */
  private DoubleUnaryOperator factor() {
    String token = Objects.requireNonNullElse(tokens.poll(), "");
    return switch (token) {
      case "x", "x1" -> x -> x;
      case "+" -> factor();
      case "-" -> factor().andThen(x -> -x);
      case "(" -> sumBefore(")");
      case "pow" -> {
        expect("(");
        yield join(sumBefore(","), sumBefore(")"), Math::pow);
      }
      default -> {
        if (FUNCTIONS.containsKey(token)) {
          expect("(");
          yield sumBefore(")").andThen(FUNCTIONS.get(token));
        }
        double number = Double.parseDouble(token);
        yield x -> number;
      }
    };
  }

  private DoubleUnaryOperator sumBefore(String token) {
    DoubleUnaryOperator sum = sum();
    expect(token);
    return sum;
  }

  private void expect(String token) {
    if (!takes(token)) {
      throw new IllegalArgumentException(token + " is missing");
    }
  }

  private boolean takes(String token) {
    return token.equals(tokens.peek()) && tokens.poll() != null;
  }

  private static DoubleUnaryOperator join(
      DoubleUnaryOperator left, DoubleUnaryOperator right, DoubleBinaryOperator operation) {
    return x -> operation.applyAsDouble(left.applyAsDouble(x), right.applyAsDouble(x));
  }
}
