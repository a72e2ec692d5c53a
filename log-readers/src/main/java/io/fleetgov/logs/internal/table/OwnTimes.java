package io.fleetgov.logs.internal.table;

import io.fleetgov.core.internal.Text;
import io.fleetgov.logs.internal.signals.Pace;
import io.fleetgov.schemas.internal.UserOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the time column that a value goes by, in a table that has several. */
final class OwnTimes {
  private static final List<String> TIME_WORDS =
      List.of("t", "time", "times", "timestamp", "timestamps", "ts", "tout", "stamp");

  /** A clock that takes steps so many times as long cannot be another one of the same rows. */
  private static final double SLOWER_RATIO = 1.9;

  /** Steps that differ by more are of another rate. */
  private static final double RATE_TOLERANCE = 0.1;

  private final Grid grid;
  private final Column main;
  private final IntFunction<TimeCells> cellsOf;
  private final List<Integer> others;
  private final Consumer<String> warnings;
  private final Map<Integer, Boolean> leads = new HashMap<>();

  OwnTimes(Grid grid, Column main, IntFunction<TimeCells> cellsOf, Consumer<String> warnings) {
    this.grid = grid;
    this.main = main;
    this.cellsOf = cellsOf;
    this.warnings = warnings;
    others =
        grid.columns()
            .filter(
                i -> isTime(grid, i) || Role.TIME.unit(grid.heading(i).markedUnit()).isPresent())
            .boxed()
            .filter(i -> i != main.index() && !cellsOf.apply(main.index()).joined.contains(i))
            .toList();
  }

  /**
   * 3 for the user's choice, 2 for a time's plain name, 1 for a name such as "t_demand", and else
   * 0.
   */
  static int rank(Heading heading, ReadOptions options) {
    Heading last = new Heading(heading.text().replaceFirst("^.*\\.(?=\\p{L})", ""));
    String chosen = options.columns().get(Role.TIME);
    if (chosen != null && (heading.isCalled(chosen) || last.isCalled(chosen))) {
      return 3;
    } else if (last.names(Role.TIME) && !Unit.isAny(last.text())) {
      return 2;
    }
    return QualifiedName.words(heading.name()).stream().anyMatch(TIME_WORDS::contains)
            // "T_stack" and "T2" are temperatures.
            && !(heading.text().matches("(.*\\.)?T[_ \\d].*") && heading.unit(Role.TIME).isEmpty())
            && (heading.markedUnit().isEmpty() || heading.unit(Role.TIME).isPresent())
        ? 1
        : 0;
  }

  /** Of several columns that are named as times, the first stands for all if each leads its own. */
  static List<Integer> mains(Grid grid, List<Integer> named) {
    List<Integer> times = named.isEmpty() ? all(grid) : named;
    if (!grid.file.timeColumns().isEmpty()
        && (named.isEmpty() || grid.file.timeColumns().size() > 1)) {
      return List.of(grid.file.timeColumns().get(0));
    } else if (times.size() < 2) {
      return named;
    }
    boolean eachLeads =
        IntStream.range(1, times.size()).allMatch(i -> times.get(i) - times.get(i - 1) > 1)
            && times.stream()
                .allMatch(i -> stem(grid.heading(i)).equals(stem(grid.heading(times.get(0)))));
    boolean eachIsNamed =
        times.stream()
            .allMatch(
                time ->
                    grid.columns()
                        .anyMatch(i -> !times.contains(i) && isNamedAfter(grid, time, i, false)));
    return eachLeads || eachIsNamed ? List.of(times.get(0)) : named;
  }

  Column of(Column value) {
    int column = value.index();
    List<Integer> all = Stream.concat(Stream.of(main.index()), others.stream()).sorted().toList();
    Optional<Integer> own =
        all.stream()
            .filter(time -> isNamedAfter(grid, time, column, true) && advances(time))
            .findFirst()
            .or(
                () ->
                    grid.file.timeColumns().size() > 1
                        ? nearest(grid.file.timeColumns(), column)
                        : Optional.empty())
            .or(
                () ->
                    all.stream()
                        .filter(
                            time ->
                                isNamedAfter(grid, time, column, false)
                                    && advances(time)
                                    && overlaps(time))
                        .findFirst())
            .or(
                () ->
                    nearest(
                        all.stream()
                            .filter(time -> leads.computeIfAbsent(time, this::leadsColumns))
                            .toList(),
                        column));
    int time = own.filter(i -> i != main.index() && differs(i)).orElse(main.index());
    if (own.isEmpty() || own.get() == main.index()) {
      doubtOthers(value);
    }
    if (time == main.index()) {
      return main;
    } else if (!isAlike(time)) {
      throw grid.file.error(
          Text.format(
              "%s goes by %s, which cannot be matched with %s; save both as seconds, or both as dates",
              Text.quote(value.heading()),
              Text.quote(grid.heading(time).text()),
              Text.quote(main.heading())));
    }
    return new Column(Role.TIME, time, grid.heading(time).text(), unitOf(time));
  }

  private static List<Integer> all(Grid grid) {
    return grid.columns().filter(i -> isTime(grid, i)).boxed().toList();
  }

  private static boolean isTime(Grid grid, int column) {
    String unit = grid.layout.units().get(column);
    return rank(grid.heading(column), grid.options) > 0
        && (unit.isEmpty()
            || Role.TIME.unit(unit).isPresent()
            || grid.layout.firstCells(column).stream().noneMatch(DecimalMark::isNumber)
            || grid.heading(column).names(Role.TIME))
        && grid.layout.firstCells(column).stream().anyMatch(Cells::isValue);
  }

  /** The one before a column, unless the table has each time after its values. */
  private Optional<Integer> nearest(List<Integer> times, int column) {
    boolean trailing =
        times.size() > 1 && times.get(0) > 0 && times.contains(grid.layout.headings().size() - 1);
    return trailing
        ? times.stream().filter(time -> time > column).findFirst()
        : times.stream().filter(time -> time < column).max(Comparator.naturalOrder());
  }

  /** A second clock for the same rows, such as a controller's, does not. */
  private boolean leadsColumns(int time) {
    Heading heading = grid.heading(time);
    if (time == main.index()) {
      return true;
    } else if (stem(heading).equals(stem(grid.heading(main.index())))) {
      return !grid.options.columns().containsKey(Role.TIME) || (isAlike(time) && overlaps(time));
    }
    boolean numbered =
        heading.text().matches(".*\\d.*")
            && TIME_WORDS.containsAll(stem(heading))
            && grid.layout.unitOf(Role.TIME, time).isPresent();
    return !namesAny(time) && rises(time) && (numbered ? overlaps(time) : endsApart(time));
  }

  /** Whether it and the column after it end together, on another row than the main time does. */
  private boolean endsApart(int time) {
    long[] lastLines = new long[3];
    int[] columns = {main.index(), time, time + 1};
    if (!isOffRate(time)) {
      return false;
    }
    grid.scan(
        row -> {
          Arrays.setAll(
              lastLines, i -> Cells.isMissing(row.get(columns[i])) ? lastLines[i] : row.line());
          return true;
        });
    return lastLines[1] == lastLines[2] && Math.abs(lastLines[1] - lastLines[0]) > 1;
  }

  /**
   * A latency does not, and a date cannot be matched with seconds. Several vehicles' times may
   * zigzag.
   */
  private boolean advances(int time) {
    double[] timesS = timesS(time);
    return isAlike(time)
        && (timesS.length < 2
            || (timesS[timesS.length - 1] > timesS[0]
                && longestFallS(timesS)
                    <= longestFallS(timesS(main.index())) + Pace.GAP_STEPS * stepS(timesS)));
  }

  private static double longestFallS(double[] timesS) {
    return IntStream.range(1, timesS.length)
        .mapToDouble(i -> timesS[i - 1] - timesS[i])
        .reduce(0, Math::max);
  }

  private boolean rises(int time) {
    double[] timesS = timesS(time);
    return QualifiedName.words(grid.heading(time).name()).stream()
            .noneMatch(QualifiedName::isOfSomethingElse)
        && timesS.length > 1
        && IntStream.range(1, timesS.length).allMatch(i -> timesS[i] > timesS[i - 1]);
  }

  private boolean isOffRate(int time) {
    return Math.abs(stepRatio(time) - 1) > RATE_TOLERANCE;
  }

  private double stepRatio(int time) {
    return stepS(timesS(time)) / stepS(timesS(main.index()));
  }

  /** Another time before a value may be its own, and nothing in the file says. */
  private void doubtOthers(Column value) {
    double[] mainS = timesS(main.index());
    for (int time : others) {
      if (time < main.index() || time > value.index() || !rises(time) || namesAny(time)) {
        continue;
      }
      double[] timesS = timesS(time);
      String doubt =
          Text.format(
              "if %s is the time of the columns after it, give it the same heading as %s",
              Text.quote(grid.heading(time).text()), Text.quote(main.heading()));

      if (stepRatio(time) >= SLOWER_RATIO
          && overlaps(time)
          && grid.layout.unitOf(Role.TIME, time).isPresent()
          && !grid.options.columns().containsKey(Role.TIME)) {
        throw grid.file.error(
            "it has two time bases; "
                + doubt
                + ", and otherwise give "
                + UserOption.COLUMN
                + " time="
                + (main.index() + 1));
      } else if (isOffRate(time)
          ? grid.layout.unitOf(Role.TIME, time).isPresent() || overlaps(time)
          : overlaps(time)
              && IntStream.range(0, Math.min(mainS.length, timesS.length))
                  .anyMatch(i -> Math.abs(timesS[i] - mainS[i]) > stepS(mainS) / 2)) {
        warnings.accept(doubt);
      }
    }
  }

  private boolean namesAny(int time) {
    return grid.columns().anyMatch(i -> isNamedAfter(grid, time, i, true));
  }

  private boolean differs(int time) {
    return !Objects.equals(unitOf(time), main.unit())
        || !grid.scan(row -> row.get(time).equals(row.get(main.index())));
  }

  private boolean isAlike(int time) {
    return cellsOf.apply(time).holdsStamps() == (main.unit() == null);
  }

  /** Dates are on one scale by themselves. */
  private boolean overlaps(int time) {
    double[] ownS = timesS(time);
    double[] mainS = timesS(main.index());
    return main.unit() == null
        ? cellsOf.apply(time).holdsStamps()
        : ownS.length > 0
            && mainS.length > 0
            && ownS[0] <= mainS[mainS.length - 1]
            && mainS[0] <= ownS[ownS.length - 1];
  }

  private @Nullable Unit unitOf(int time) {
    return time == main.index() || main.unit() == null
        ? main.unit()
        : grid.layout.unitOf(Role.TIME, time).orElse(main.unit());
  }

  /** Those of the first rows that are numbers. */
  private double[] timesS(int time) {
    Unit unit = unitOf(time);
    return unit == null
        ? new double[0]
        : grid.layout.firstCells(time).stream()
            .mapToDouble(cell -> unit.toSi(DecimalMark.POINT.parse(cell.replace(',', '.')), 0))
            .filter(Double::isFinite)
            .toArray();
  }

  private static double stepS(double[] timesS) {
    return timesS.length < 2
        ? Double.NaN
        : (timesS[timesS.length - 1] - timesS[0]) / (timesS.length - 1);
  }

  /** As "t_demand" is wholly after "demand [A]", and "Msg1.time" in part after "Msg1.p_sm". */
  private static boolean isNamedAfter(Grid grid, int time, int column, boolean wholly) {
    List<String> name = grid.words(column);
    List<String> owner = new ArrayList<>(grid.words(time));
    owner.removeAll(TIME_WORDS);
    return time != column
        && !owner.isEmpty()
        && !Character.isDigit(owner.get(0).charAt(0))
        && (wholly ? name.equals(owner) : Collections.indexOfSubList(name, owner) == 0);
  }

  /** The same for "Time", "time.1" and "time_2 [s]". */
  private static List<String> stem(Heading heading) {
    return new Heading(heading.text().replaceAll("\\d", "")).words();
  }
}
