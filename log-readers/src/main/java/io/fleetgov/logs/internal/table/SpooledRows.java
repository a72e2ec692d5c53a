package io.fleetgov.logs.internal.table;

import io.fleetgov.logs.internal.signals.Sample;
import io.fleetgov.logs.internal.signals.Series;
import io.fleetgov.logs.internal.signals.Spool;
import io.fleetgov.schemas.internal.format.FrameLimits;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The rows of a text table whose signals have times of their own. One pass sorts its cells into a
 * series for each vehicle's signal, and those are then aligned.
 */
final class SpooledRows implements Rows {
  private static final int HELD_SAMPLES = 1 << 20;
  private static final int MAX_VEHICLES = 10_000;
  private static final int MAX_KEPT_PROBLEMS = 1_000;

  /**
   * Where one signal's samples are found.
   *
   * @param isIn whether a row has one
   */
  record Feed(Column time, Predicate<Cells> isIn, RowParser.Reader value) {}

  private final Grid grid;
  private final List<Column> columns;
  private final Spool spool = new Spool(HELD_SAMPLES);
  private final Map<String, List<Spool.Lane>> lanesByVehicle = new LinkedHashMap<>();

  /** The rows that belong to no time or no vehicle. */
  private final Spool.Lane strays = spool.newLane();

  private final Map<Long, String> problemsByLine = new HashMap<>();

  /** The spool keeps only that a cell was no reading. For the first of them, this keeps why. */
  private final Map<String, NavigableMap<Double, String>> faultsByVehicle = new HashMap<>();

  private int faults;
  private final Set<String> otherVehicles = new LinkedHashSet<>();
  private final Rows aligned;

  /** {@code aligner} makes rows of each vehicle's series, which are in the order of the feeds. */
  SpooledRows(
      Grid grid,
      List<Column> columns,
      List<Feed> feeds,
      RowParser parser,
      Predicate<Cells> wanted,
      Function<Map<String, List<Series>>, Rows> aligner) {
    this.grid = grid;
    this.columns = columns;
    try {
      fill(feeds, parser, wanted);
      Map<String, List<Series>> series = new LinkedHashMap<>();
      lanesByVehicle.forEach(
          (id, lanes) ->
              series.put(
                  id,
                  IntStream.range(0, lanes.size())
                      .mapToObj(i -> lanes.get(i).asSeries(i))
                      .toList()));
      aligned = aligner.apply(series);
    } catch (RuntimeException e) {
      spool.close();
      throw e;
    }
  }

  /** Those that have rows, but none of the signals. */
  List<String> vehiclesLeftOut() {
    return otherVehicles.stream().filter(id -> !lanesByVehicle.containsKey(id)).toList();
  }

  @Override
  public void forEach(Predicate<Row> goOn) {
    double[] none = new double[columns.size()];
    Arrays.fill(none, Double.NaN);
    Series.Cursor cursor = strays.asSeries(0).cursors().get();
    for (Sample stray; (stray = cursor.next()) != null; ) {
      String problem =
          problemsByLine.getOrDefault(
              stray.line(), "it has no time or no vehicle that can be read");
      if (!goOn.test(new Row(Cells.none(stray.line()), columns, none, "", problem))) {
        return;
      }
    }
    aligned.forEach(row -> goOn.test(explained(row)));
  }

  @Override
  public String treatment(Column column) {
    return aligned.treatment(column);
  }

  @Override
  public Optional<double[]> ownValues(Column column, int count) {
    return aligned.ownValues(column, count);
  }

  @Override
  public void close() {
    spool.close();
  }

  private Row explained(Row row) {
    String problem = row.problem();
    NavigableMap<Double, String> known = faultsByVehicle.get(row.vehicleId());
    if (problem == null || known == null || !problem.contains(Sample.INVALID)) {
      return row;
    }
    double timeS = row.value(Role.TIME);
    return Stream.of(known.floorEntry(timeS), known.ceilingEntry(timeS))
        .filter(fault -> fault != null && (faults < MAX_KEPT_PROBLEMS || timeS <= known.lastKey()))
        .min(Comparator.comparingDouble(fault -> Math.abs(fault.getKey() - timeS)))
        .map(
            fault ->
                new Row(
                    Cells.none(row.line()),
                    columns,
                    row.values(),
                    row.vehicleId(),
                    problem + " (" + fault.getValue() + ")"))
        .orElse(row);
  }

  private void fill(List<Feed> feeds, RowParser parser, Predicate<Cells> wanted) {
    Column vehicle =
        columns.stream().filter(column -> column.role() == Role.VEHICLE).findAny().orElse(null);
    Map<Column, RowParser.Reader> clocks = new LinkedHashMap<>();
    feeds.forEach(feed -> clocks.computeIfAbsent(feed.time, parser::reader));
    List<RowParser.Reader> times = feeds.stream().map(feed -> clocks.get(feed.time)).toList();
    grid.scan(
        row -> {
          String id = vehicle == null ? "" : row.get(vehicle.index());
          if (!wanted.test(row)) {
            return true;
          } else if (feeds.stream().noneMatch(feed -> feed.isIn.test(row))) {
            if (!id.isEmpty()
                && id.length() <= FrameLimits.MAX_ID_CHARS
                && otherVehicles.size() < MAX_VEHICLES
                && !otherVehicles.contains(id)
                && row.isData()) {
              otherVehicles.add(id);
            }
          } else {
            String problem = parser.misalignment(row);
            problem = problem == null && vehicle != null ? parser.faultOfId(vehicle, id) : problem;
            problem = problem == null ? take(row, id, feeds, times) : problem;
            if (problem != null) {
              strays.add(row.line(), Double.NaN, Double.NaN);
              if (problemsByLine.size() < MAX_KEPT_PROBLEMS) {
                problemsByLine.put(row.line(), problem);
              }
            }
          }
          return true;
        },
        parser::check);
  }

  /** Returns why a time cannot be read, if one cannot. */
  private @Nullable String take(
      Cells row, String id, List<Feed> feeds, List<RowParser.Reader> times) {
    String problem = null;
    Column timed = null;
    double timeS = Double.NaN;
    for (int i = 0; i < feeds.size(); i++) {
      Feed feed = feeds.get(i);
      if (feed.isIn.test(row)) {
        timeS = feed.time.equals(timed) ? timeS : times.get(i).read(row);
        timed = feed.time;
        if (Double.isNaN(timeS)) {
          problem = times.get(i).problem(row);
        } else {
          double value = feed.value.read(row);
          lanesOf(id, feeds.size(), row).get(i).add(row.line(), timeS, value);
          if (Double.isNaN(value) && faults < MAX_KEPT_PROBLEMS) {
            faults++;
            faultsByVehicle
                .computeIfAbsent(id, key -> new TreeMap<>())
                .putIfAbsent(timeS, "on line " + row.line() + ", " + feed.value.problem(row));
          }
        }
      }
    }
    return problem;
  }

  private List<Spool.Lane> lanesOf(String id, int signals, Cells row) {
    List<Spool.Lane> lanes =
        lanesByVehicle.computeIfAbsent(
            id, key -> Stream.generate(spool::newLane).limit(signals).toList());
    if (lanesByVehicle.size() > MAX_VEHICLES) {
      throw grid.file.error(
          row.line(),
          "signals with times of their own may be of at most "
              + MAX_VEHICLES
              + " vehicles; split it");
    }
    return lanes;
  }
}
