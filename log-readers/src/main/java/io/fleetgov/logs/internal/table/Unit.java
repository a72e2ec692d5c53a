package io.fleetgov.logs.internal.table;

import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The units that a column may have, each with its factor to SI and the ways people spell it. */
public enum Unit {
  SECOND(1, 1, "s", "sec", "secs", "second", "seconds"),
  MILLISECOND(1, 1000, "ms", "msec", "millis", "milliseconds"),
  MINUTE(60, 1, "min", "mins", "minutes"),
  HOUR(3600, 1, "h", "hr", "hrs", "hour", "hours"),
  MICROSECOND(1, 1e6, "us", "\u00B5s", "\u03BCs", "usec", "microseconds"),
  NANOSECOND(1, 1e9, "ns", "nanoseconds"),
  DAY(86_400, 1, "days"),
  METRE_PER_SECOND(1, 1, "m/s", "mps", "m s-1"),
  KILOMETRE_PER_HOUR(1000, 3600, "km/h", "kph", "kmph", "km/hr", "km h-1"),
  MILE_PER_HOUR(1609.344, 3600, "mph", "mi/h"),
  KNOT(1852, 3600, "knots", "knot", "kn", "kt", "kts"),
  WATT(1, 1, "W", "watt", "watts"),
  KILOWATT(1000, 1, "kW"),
  /** 550 foot-pounds a second. */
  HORSEPOWER(745.6998715822702, 1, "hp", "bhp"),
  AMPERE(1, 1, "A", "amp", "amps", "ampere", "amperes"),
  VOLT(1, 1, "V", "volt", "volts"),
  PASCAL(1, 1, "Pa", "Pa(a)", "Pa abs", "Pa absolute"),
  KILOPASCAL(1000, 1, "kPa", "kPa(a)", "kPa abs", "kPa absolute"),
  MILLIBAR(100, 1, "mbar", "hPa", "hPa(a)", "hPa abs", "mbar(a)", "mbar abs", "mbar absolute"),
  BAR(100_000, 1, "bar", "bar(a)", "bar abs", "bar absolute"),
  PSI(6_894.757293168361, 1, "psi", "psia", "psi abs", "psi absolute"),
  MEGAPASCAL(1e6, 1, "MPa", "MPa(a)", "MPa abs", "MPa absolute"),
  PASCAL_GAUGE(PASCAL),
  KILOPASCAL_GAUGE(KILOPASCAL),
  MILLIBAR_GAUGE(MILLIBAR),
  BAR_GAUGE(BAR),
  PSI_GAUGE(PSI),
  MEGAPASCAL_GAUGE(MEGAPASCAL),
  RADIAN_PER_SECOND(1, 1, "rad/s", "rad/sec", "rad s-1"),
  RPM(Math.PI, 30, "rpm", "1/min", "r/min", "rev/min", "min-1", "U/min"),
  KILO_RPM(1000 * Math.PI, 30, "krpm"),
  KILOGRAM(1, 1, "kg"),
  KILOGRAM_PER_SECOND(1, 1, "kg/s", "kg/sec", "kg s-1"),
  GRAM_PER_SECOND(1, 1000, "g/s", "g/sec", "g s-1"),
  KILOGRAM_PER_MINUTE(1, 60, "kg/min"),
  KILOGRAM_PER_HOUR(1, 3600, "kg/h", "kg/hr", "kg h-1"),
  POUND_PER_MINUTE(0.45359237, 60, "lb/min", "lbs/min", "lbm/min"),
  FRACTION(1, 1, "fraction"),
  PER_CENT(1, 100, "%", "percent"),
  /** The angle of a road, whose tangent is its grade. */
  DEGREE(Math.PI, 180, "degrees", "deg", "degree", "\u00B0"),
  /** That of another plant's state or command, which is never converted. */
  AS_NAMED(1, 1, "plant's", "");

  private static final Pattern PREFIXED = Pattern.compile("[mkM][WAV]");

  // A ratio, so that 350 ms gives exactly the 0.35 that a file in seconds would.
  private final double numerator;
  private final double denominator;
  private final String symbol;

  /** For a gauge pressure, the same unit counted from a vacuum. */
  private final @Nullable Unit absolute;

  @SuppressWarnings("ImmutableEnumChecker") // The list is unmodifiable.
  private final List<String> compactSpellings;

  Unit(double numerator, double denominator, String... spellings) {
    this.numerator = numerator;
    this.denominator = denominator;
    symbol = spellings[0];
    absolute = null;
    compactSpellings = Arrays.stream(spellings).map(Heading::compact).toList();
  }

  Unit(Unit absolute) {
    numerator = absolute.numerator;
    denominator = absolute.denominator;
    symbol = absolute.symbol + "g";
    this.absolute = absolute;
    compactSpellings =
        Stream.of("g", "gauge", "gage", "rel", "relative")
            .flatMap(mark -> absolute.compactSpellings.stream().map(spelling -> spelling + mark))
            .toList();
  }

  public String symbol() {
    return symbol;
  }

  public boolean isGauge() {
    return absolute != null;
  }

  /** The gauge form of a pressure's unit, and any other as it is. */
  Unit asGauge() {
    return Arrays.stream(values()).filter(unit -> unit.absolute == this).findFirst().orElse(this);
  }

  /** A gauge pressure counts from {@code ambientPa}. */
  public double toSi(double value, double ambientPa) {
    double scaled = value * numerator / denominator;
    if (this == DAY) {
      // A spreadsheet's serial dates are good to a millisecond.
      return Math.rint(1000 * scaled) / 1000;
    } else if (this == DEGREE) {
      return Math.tan(scaled);
    }
    return isGauge() ? scaled + ambientPa : scaled;
  }

  /** The number that a file in this unit has for a value. */
  public double fromSi(double value, double ambientPa) {
    return (isGauge() ? value - ambientPa : value) * denominator / numerator;
  }

  /** Whether text names this unit, once {@link Heading#compact} has been over it. */
  boolean isSpelled(String compact) {
    return compactSpellings.contains(compact);
  }

  /** Such as "A" for "mA". Any other text is left as it is. */
  static String withoutPrefix(String symbol) {
    return prefixFactor(symbol) == 1 ? symbol : symbol.substring(1);
  }

  /** What {@link #withoutPrefix} takes away. Letter case tells milli from mega. */
  static double prefixFactor(String symbol) {
    return !PREFIXED.matcher(symbol).matches()
        ? 1
        : symbol.startsWith("m") ? 1e-3 : symbol.startsWith("k") ? 1e3 : 1e6;
  }

  static boolean isAny(String text) {
    String compact = Heading.compact(text);
    return !compact.isEmpty() && Arrays.stream(values()).anyMatch(unit -> unit.isSpelled(compact));
  }
}
