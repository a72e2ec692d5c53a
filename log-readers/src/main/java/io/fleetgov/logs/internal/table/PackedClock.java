package io.fleetgov.logs.internal.table;

import io.fleetgov.core.internal.Text;
import io.fleetgov.logs.internal.signals.Pace;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A clock or a date that is written as one number, such as 095800 or 20240304095800. */
enum PackedClock {
  DATE_AND_CLOCK(
      "yyyymmddhhmmss",
      "((?:19|20)\\d\\d)([01]\\d)([0-3]\\d)[T_ -]?([0-2]\\d)([0-5]\\d)([0-5]\\d)(?:[.,]?(\\d{1,9}))?Z?",
      "$1-$2-$3 $4:$5:$6.$7"),
  CLOCK("hhmmss", "0*?([01]\\d|2[0-3])([0-5]\\d)([0-5]\\d)(?:[.,](\\d{1,9}))?", "$1:$2:$3.$4"),
  CLOCK_IN_HUNDREDTHS("hhmmsscc", "0*?([01]\\d|2[0-3])([0-5]\\d)([0-5]\\d)(\\d\\d)", "$1:$2:$3.$4"),
  CLOCK_IN_MILLISECONDS(
      "hhmmssfff", "0*?([01]\\d|2[0-3])([0-5]\\d)([0-5]\\d)(\\d{3})", "$1:$2:$3.$4");

  /** Either yyyymmddhhmm or yymmddhhmmss. */
  private static final Pattern TWELVE_DIGITS =
      Pattern.compile(
          "(20\\d\\d|[0-4]\\d)(0[1-9]|1[0-2])(0[1-9]|[12]\\d|3[01])([01]\\d|2[0-3])[0-5]\\d(?:[0-5]\\d)?(?<=\\d{12})");

  /** A number drops the zeros before a time after midnight. */
  private static final String ZEROS = "00000000";

  private static final int MIN_BARE_ROWS = 15;

  final String label;
  private final Pattern fields;
  private final String stamp;

  PackedClock(String label, String fields, String stamp) {
    this.label = label;
    this.fields = Pattern.compile(fields);
    this.stamp = stamp;
  }

  /** The way that a column is packed, if it is. That may take a look at every row. */
  static Optional<PackedClock> of(Grid grid, int column) {
    List<String> cells =
        grid.layout.firstCells(column).stream().filter(cell -> !Cells.isMissing(cell)).toList();
    String written = Heading.compact(grid.heading(column).text() + grid.layout.units().get(column));
    int digits = cells.isEmpty() ? 0 : cells.get(0).split("[.,]", -1)[0].length();
    // Where the file gives no unit, less evidence will do.
    boolean bare = grid.layout.unitOf(Role.TIME, column).isEmpty() && cells.size() >= MIN_BARE_ROWS;
    if (cells.isEmpty()
        || (digits < CLOCK.label.length() - 1 && !bare && !written.contains(CLOCK.label))) {
      return Optional.empty();
    } else if (DATE_AND_CLOCK.fits(cells) && DATE_AND_CLOCK.unpack(cells.get(0)).matches("20.*")) {
      return Optional.of(DATE_AND_CLOCK);
    } else if (cells.stream().allMatch(TWELVE_DIGITS.asMatchPredicate())
        && grid.layout.unitOf(Role.TIME, column).orElse(Unit.SECOND) == Unit.SECOND) {
      throw grid.file.error(
          "column "
              + Text.quote(grid.heading(column).text())
              + " is a packed date, either yyyymmddhhmm or yymmddhhmmss; save it as in 2024-03-04 09:15:00");
    }
    return Stream.of(CLOCK, CLOCK_IN_MILLISECONDS, CLOCK_IN_HUNDREDTHS)
        .filter(form -> form.fits(cells))
        .filter(
            form ->
                written.contains(CLOCK.label)
                    || (digits >= form.label.length() - 1
                        ? form.turnsAsAClock(grid, column, bare)
                        : bare
                            && form == CLOCK
                            && grid.options.units().getOrDefault(Role.TIME, Unit.SECOND)
                                == Unit.SECOND
                            && form.turnsAsAClock(grid, column, false)))
        .findFirst();
  }

  /** The same time as a {@link Stamp} reads it, or "". */
  String unpack(String cell) {
    Matcher match = fields.matcher(this == DATE_AND_CLOCK ? cell : ZEROS + cell);
    if (cell.isEmpty() || !match.matches()) {
      return "";
    }
    StringBuilder text = new StringBuilder();
    match.appendReplacement(text, stamp);
    return text.charAt(text.length() - 1) == '.'
        ? text.substring(0, text.length() - 1)
        : text.toString();
  }

  private boolean fits(List<String> cells) {
    return 10 * cells.stream().filter(cell -> !unpack(cell).isEmpty()).count() > 9L * cells.size();
  }

  /**
   * A count of seconds soon comes to a 60 that no clock shows. A clock never does, and leaps by 40
   * where a minute turns. Until one of these happens, both readings give the same steps.
   */
  private boolean turnsAsAClock(Grid grid, int column, boolean orByTheMinute) {
    Steps steps = new Steps();
    return grid.scan(row -> steps.take(row.get(column)))
        && (steps.turned || (orByTheMinute && this == CLOCK && steps.shortestS == 60));
  }

  private final class Steps {
    private double lastNumber = Double.NaN;
    private double lastClockS = Double.NaN;
    private double shortestS = Double.POSITIVE_INFINITY;
    private double shortestTurnS = Double.POSITIVE_INFINITY;
    private boolean turned;

    boolean take(String cell) {
      double number =
          DecimalMark.POINT.parse(cell.replace(',', '.'))
              / Math.pow(10, label.length() - CLOCK.label.length());
      if (Double.isNaN(number)) {
        return true;
      }
      double seconds = number % 100;
      double minutes = Math.floor(number / 100) % 100;
      double hours = Math.floor(number / 10_000);
      double clockS = 3600 * hours + 60 * minutes + seconds;
      double stepS = clockS - lastClockS + (clockS < lastClockS - 43_200 ? 86_400 : 0);
      double leap = Math.abs(number - lastNumber - stepS);
      if (stepS > 0) {
        // Whole minutes all leap by 40, and only the turn of an hour shows.
        boolean turns = leap > (stepS < 60 ? 39 : 3_999);
        shortestTurnS = turns ? Math.min(shortestTurnS, stepS) : shortestTurnS;
        shortestS = turns ? shortestS : Math.min(shortestS, stepS);
        turned = shortestTurnS <= Pace.GAP_STEPS * shortestS && Double.isFinite(shortestS);
      }
      lastNumber = number;
      lastClockS = clockS;
      return number >= 0 && seconds < 60 && minutes < 60 && hours < 24;
    }
  }
}
