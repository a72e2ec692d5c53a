package io.fleetgov.logs.internal.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The cells that together make one time: a column, and those beside it that hold its other parts.
 */
final class TimeCells {
  private static final List<Pattern> CLOCK_PARTS =
      patterns("hours?|hr|hh|h", "minutes?|mins?|mm|m|mi|mn", "seconds?|secs?|ss|s");
  private static final List<Pattern> SHORT_CLOCK_PARTS =
      patterns("minutes?|mins?", "seconds?|secs?");
  private static final List<Pattern> DATE_PARTS =
      patterns("year|yyyy|yr", "month|mo|mon", "day|dd");
  private static final Map<Pattern, Unit> FRACTIONS =
      Map.of(
          Pattern.compile("(time)?(ms|msecs?|millis?|millisec(ond)?s?)"), Unit.MILLISECOND,
          Pattern.compile("(time)?(us|\u03BCs|usecs?|micros|microsec(ond)?s?)"), Unit.MICROSECOND,
          Pattern.compile(".*nanosec(ond)?s?|.*nsecs?|ns|nanos"), Unit.NANOSECOND);
  private static final Pattern PACKED_DATE =
      Pattern.compile("((?:19|20)\\d\\d)([01]\\d)([0-3]\\d)");
  private static final Pattern DATE = Pattern.compile("date(yyyymmdd)?");
  private static final Pattern HALF_DAY = Pattern.compile("ampm");

  /** The other columns that it is made of. */
  final List<Integer> joined = new ArrayList<>();

  final @Nullable PackedClock packed;
  private final boolean stamps;
  private final boolean dated;
  private Function<Cells, String> text;
  private ToDoubleFunction<Cells> fractionS = row -> 0;

  TimeCells(Grid grid, int column) {
    List<Integer> clock = clockParts(grid);
    List<String> cells = grid.layout.firstCells(column);
    boolean written =
        cells.stream().filter(cell -> Stamp.parse(cell) != null).count()
            > cells.stream().filter(DecimalMark::isNumber).count();
    PackedClock form =
        written || clock.contains(column) ? null : PackedClock.of(grid, column).orElse(null);
    packed = form;
    stamps = written || form != null || clock.contains(column);
    if (clock.contains(column)) {
      joined.addAll(clock);
      text = row -> clock(clock.stream().map(row::get).toList());
    } else {
      text = form == null ? row -> row.get(column) : row -> form.unpack(row.get(column));
    }
    if (stamps) {
      joinDate(grid);
    }
    dated = stamps && hasDays(grid);
    joinFraction(grid, column);
    joined.removeIf(other -> other == column);
  }

  /** The columns of hours, minutes and seconds, or of the last two, if a table has them. */
  static List<Integer> clockParts(Grid grid) {
    List<Integer> all = parts(grid, CLOCK_PARTS);
    return all.isEmpty() ? parts(grid, SHORT_CLOCK_PARTS) : all;
  }

  /** Whether {@link #text} is a date or a clock reading, and not a number. */
  boolean holdsStamps() {
    return stamps;
  }

  /** Whether most of its first stamps have a day. */
  boolean isDated() {
    return dated;
  }

  String text(Cells row) {
    return text.apply(row);
  }

  /** What a column of milliseconds or the like adds. */
  double fractionS(Cells row) {
    return fractionS.applyAsDouble(row);
  }

  private boolean hasDays(Grid grid) {
    List<Stamp> head =
        grid.layout.firstRows().stream()
            .map(text)
            .map(Stamp::parse)
            .filter(Objects::nonNull)
            .toList();
    return 2 * head.stream().filter(stamp -> stamp.day() != null).count() > head.size();
  }

  private void joinDate(Grid grid) {
    Function<Cells, String> clock = text;
    List<Integer> date = parts(grid, DATE_PARTS);
    OptionalInt packedDate =
        grid.find(DATE).stream()
            .filter(i -> PACKED_DATE.matcher(grid.layout.firstCells(i).get(0)).matches())
            .findFirst();
    Stamp first = Stamp.parse(clock.apply(grid.layout.firstRows().get(0)));
    if (first != null && first.day() == null && !date.isEmpty()) {
      joined.addAll(date);
      text =
          row ->
              (row.get(date.get(0)).length() == 2 ? "20" : "")
                  + date.stream().map(row::get).collect(Collectors.joining("-"))
                  + " "
                  + clock.apply(row);
    } else if (first != null && first.day() == null && packedDate.isPresent()) {
      joined.add(packedDate.getAsInt());
      text =
          row ->
              PACKED_DATE.matcher(row.get(packedDate.getAsInt())).replaceFirst("$1-$2-$3 ")
                  + clock.apply(row);
    }
    Function<Cells, String> whole = text;
    grid.find(HALF_DAY)
        .ifPresent(
            half -> {
              joined.add(half);
              text = row -> whole.apply(row) + " " + row.get(half);
            });
  }

  /** Only where the time itself stands still, since such a column may as well be a latency. */
  private void joinFraction(Grid grid, int column) {
    List<String> times = grid.layout.firstRows().stream().map(text).toList();
    if (times.stream().distinct().count() == times.size()
        || times.stream().anyMatch(time -> time.matches(".*(:\\d\\d|^\\d+)[.,]0*[1-9]\\d*"))) {
      return;
    }
    FRACTIONS.forEach(
        (names, unit) ->
            grid.columns()
                .filter(
                    i ->
                        i != column
                            && names.matcher(Heading.compact(grid.heading(i).text())).matches())
                .filter(i -> isFraction(grid, i, unit, times))
                .findFirst()
                .ifPresent(
                    i -> {
                      joined.add(i);
                      fractionS = row -> unit.toSi(DecimalMark.POINT.parse(row.get(i)), 0);
                    }));
  }

  /** It stays under a second, and mostly rises while the time stands still. */
  private static boolean isFraction(Grid grid, int column, Unit unit, List<String> times) {
    double[] partsS =
        grid.layout.firstCells(column).stream()
            .mapToDouble(cell -> unit.toSi(DecimalMark.POINT.parse(cell), 0))
            .toArray();
    int[] within =
        IntStream.range(1, partsS.length)
            .filter(i -> times.get(i).equals(times.get(i - 1)))
            .toArray();
    return Arrays.stream(partsS).noneMatch(partS -> partS < 0 || partS >= 1)
        && 10 * Arrays.stream(within).filter(i -> partsS[i] >= partsS[i - 1]).count()
            > 8L * within.length;
  }

  /** Empty unless each name has a column, and all but the last count in whole numbers. */
  private static List<Integer> parts(Grid grid, List<Pattern> names) {
    List<Integer> found = names.stream().flatMap(name -> grid.find(name).stream().boxed()).toList();
    return found.size() == names.size()
            && found.stream()
                .limit(names.size() - 1L)
                .allMatch(
                    i ->
                        grid.layout.firstCells(i).stream()
                            .allMatch(cell -> cell.matches("\\d{0,4}")))
            && grid.layout.firstCells(found.get(names.size() - 1)).stream()
                .allMatch(cell -> cell.matches("([0-6]?\\d([.,]\\d+)?)?"))
        ? found
        : List.of();
  }

  /** A fraction shows that two fields are minutes and seconds. */
  private static String clock(List<String> fields) {
    String text =
        fields.get(0)
            + fields.stream()
                .skip(1)
                .map(field -> ":" + twoDigits(field))
                .collect(Collectors.joining());
    return fields.size() == 2 && text.matches("[\\d:]+") ? text + ".0" : text;
  }

  private static String twoDigits(String cell) {
    return cell.length() == 1 || (cell.length() > 1 && !Character.isDigit(cell.charAt(1)))
        ? "0" + cell
        : cell;
  }

  private static List<Pattern> patterns(String... names) {
    return Stream.of(names).map(Pattern::compile).toList();
  }
}
