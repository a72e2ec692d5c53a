package io.fleetgov.logs.internal.table;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A time as people write it: a date, a clock reading, or both. */
record Stamp(@Nullable Day day, @Nullable Clock clock) {
  private static final int MAX_CHARS = 64;
  private static final List<String> MONTHS =
      List.of("jan feb mar apr may jun jul aug sep oct nov dec".split(" "));

  private static final Pattern CLOCK =
      Pattern.compile(
          "(\\d{1,6}):([0-5]\\d)(?::([0-5]\\d))?(?:(?:[.,]|:(?=\\d{3}\\b))(\\d{1,9})\\d*+)?\\h?([ap]m)?"
              + "\\h?(?:z|utc|gmt)?(?:([+-])(\\d\\d)(?::?(\\d\\d))?)?",
          Pattern.CASE_INSENSITIVE);
  private static final Pattern YEAR_FIRST =
      Pattern.compile("(\\d{4})[-/.](\\d\\d?)[-/.](\\d\\d?)(?!\\d)");
  private static final Pattern YEAR_LAST =
      Pattern.compile("(\\d\\d?)([-/.])(\\d\\d?)\\2(\\d{4}|\\d\\d)(?!\\d)");
  private static final Pattern NAMED_MONTH =
      Pattern.compile(
          "(?:(\\d\\d?)[- ]([A-Za-z]{3,9})[- ]|([A-Za-z]{3,9}) (\\d\\d?),? )(\\d{4}|\\d\\d)");

  /** As pandas writes a duration. Its days then count as those of a date. */
  private static final Pattern DAYS = Pattern.compile("(\\d{1,5}) days?(?=,? \\d)");

  private static final Pattern BEFORE_CLOCK = Pattern.compile("[Tt_]|,? +");

  /**
   * @param first the day or the month, and {@code second} the other
   * @param shown null where the writing leaves it open
   */
  record Day(int year, int first, int second, @Nullable DateOrder shown) {
    /** Days since 1970. Throws {@link DateTimeException} if there is no such day. */
    long number(DateOrder usual) {
      boolean dayFirst = (shown == null ? usual : shown) == DateOrder.DAY_FIRST;
      return LocalDate.of(year, dayFirst ? second : first, dayFirst ? first : second).toEpochDay();
    }
  }

  /**
   * @param sixties the fields as one count of the last, so that 1:02:03 is 3723 and 2:03 is 123
   * @param last the unit of the last field; null for "10:15", which may be either
   * @param fields two or three
   */
  record Clock(long sixties, @Nullable Unit last, int fields, int nanos, int zoneS) {}

  /** Null if the cell holds none. */
  static @Nullable Stamp parse(String cell) {
    if (cell.length() > MAX_CHARS) {
      return null;
    }
    Matcher date = YEAR_FIRST.matcher(cell);
    Day day;
    if (date.lookingAt()) {
      day = new Day(number(date, 1), number(date, 2), number(date, 3), DateOrder.MONTH_FIRST);
    } else if (date.usePattern(YEAR_LAST).lookingAt()) {
      day = yearLast(date);
    } else if (date.usePattern(DAYS).lookingAt()) {
      LocalDate counted = LocalDate.ofEpochDay(number(date, 1));
      day =
          new Day(
              counted.getYear(),
              counted.getMonthValue(),
              counted.getDayOfMonth(),
              DateOrder.MONTH_FIRST);
    } else if (date.usePattern(NAMED_MONTH).lookingAt()) {
      boolean dayFirst = date.group(1) != null;
      int month =
          MONTHS.indexOf(date.group(dayFirst ? 2 : 3).substring(0, 3).toLowerCase(Locale.ROOT));
      day =
          new Day(year(date, 5), month + 1, number(date, dayFirst ? 1 : 4), DateOrder.MONTH_FIRST);
    } else {
      Clock clock = clock(cell, false);
      return clock == null ? null : new Stamp(null, clock);
    }
    if (date.end() == cell.length()) {
      return new Stamp(day, null);
    }
    Matcher between = BEFORE_CLOCK.matcher(cell).region(date.end(), cell.length());
    Clock clock = between.lookingAt() ? clock(cell.substring(between.end()), true) : null;
    return clock == null ? null : new Stamp(day, clock);
  }

  private static Day yearLast(Matcher date) {
    boolean fullYear = date.group(4).length() == 4;
    return new Day(
        year(date, 4),
        number(date, 1),
        number(date, 3),
        // Nobody puts the month first between dots.
        fullYear && date.group(2).equals(".") ? DateOrder.DAY_FIRST : null);
  }

  private static @Nullable Clock clock(String text, boolean dated) {
    Matcher clock = CLOCK.matcher(text);
    if (!clock.matches()) {
      return null;
    }
    int lead = number(clock, 1);
    String half = clock.group(5);
    String fraction = clock.group(4);
    boolean ofDay = dated || half != null;
    if (ofDay
        && (lead > (half == null ? 24 : 12) || (fraction != null && clock.group(3) == null))) {
      return null;
    } else if (half != null) {
      lead = lead % 12 + (half.equalsIgnoreCase("pm") ? 12 : 0);
    }
    long sixties = lead * 60L + number(clock, 2);
    int nanos =
        fraction == null ? 0 : Integer.parseInt(fraction + "0".repeat(9 - fraction.length()));
    int zoneS =
        ("-".equals(clock.group(6)) ? -60 : 60) * (60 * number(clock, 7) + number(clock, 8));
    return clock.group(3) != null || ofDay
        ? new Clock(sixties * 60 + number(clock, 3), Unit.SECOND, 3, nanos, zoneS)
        : new Clock(sixties, fraction == null ? null : Unit.SECOND, 2, nanos, zoneS);
  }

  private static int year(Matcher date, int group) {
    return number(date, group) + (date.group(group).length() == 4 ? 0 : 2000);
  }

  /** 0 for a group that is left out. */
  private static int number(Matcher match, int group) {
    return match.group(group) == null ? 0 : Integer.parseInt(match.group(group));
  }
}
