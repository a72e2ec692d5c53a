package io.fleetgov.producers.internal.table;

import java.util.List;

/** The units that a column may have, each with its factor to SI and the ways people spell it. */
public enum Unit {
  SECOND(1, 1, "s", "sec", "secs", "second", "seconds"),
  MILLISECOND(1, 1000, "ms", "msec", "millis", "milliseconds"),
  MINUTE(60, 1, "min", "mins", "minutes"),
  HOUR(3600, 1, "h", "hr", "hours"),
  METRE_PER_SECOND(1, 1, "m/s", "mps"),
  KILOMETRE_PER_HOUR(1000, 3600, "km/h", "kph", "kmph"),
  MILE_PER_HOUR(1609.344, 3600, "mph", "mi/h"),
  WATT(1, 1, "W", "watts"),
  KILOWATT(1000, 1, "kW"),
  AMPERE(1, 1, "A", "amp", "amps"),
  PASCAL(1, 1, "Pa"),
  KILOPASCAL(1000, 1, "kPa"),
  MILLIBAR(100, 1, "mbar", "hPa"),
  BAR(100_000, 1, "bar"),
  RADIAN_PER_SECOND(1, 1, "rad/s"),
  RPM(Math.PI, 30, "rpm", "1/min"),
  KILO_RPM(1000 * Math.PI, 30, "krpm"),
  KILOGRAM(1, 1, "kg"),
  FRACTION(1, 1, "fraction"),
  PER_CENT(1, 100, "%", "percent"),

  /** That of another plant's state or command, which is never converted. */
  AS_NAMED(1, 1, "plant's", "");

  // A ratio, so that 350 ms gives exactly the 0.35 that a file in seconds would.
  private final double numerator;
  private final double denominator;

  @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
  private final List<String> spellings;

  Unit(double numerator, double denominator, String... spellings) {
    this.numerator = numerator;
    this.denominator = denominator;
    this.spellings = List.of(spellings);
  }

  public String symbol() {
    return spellings.get(0);
  }

  double toSi(double value) {
    return value * numerator / denominator;
  }

  /** Whether text names this unit, whatever its letter case and punctuation. */
  boolean isSpelled(String text) {
    String compact = Heading.compact(text);
    return spellings.stream().map(Heading::compact).anyMatch(compact::equals);
  }
}
