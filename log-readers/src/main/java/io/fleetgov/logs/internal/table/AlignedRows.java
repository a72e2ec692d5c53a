package io.fleetgov.logs.internal.table;

import io.fleetgov.core.Interval;
import io.fleetgov.logs.internal.signals.Sample;
import io.fleetgov.logs.internal.signals.Series;
import io.fleetgov.logs.internal.signals.Signal;
import io.fleetgov.logs.internal.signals.TimeBase;
import io.fleetgov.logs.internal.signals.Treatment;
import io.fleetgov.schemas.internal.BadInputException;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;

/** The rows that a {@link TimeBase} makes of signals with times of their own. */
final class AlignedRows implements Rows {
  private static final Interval ANY = new Interval(-Float.MAX_VALUE, Float.MAX_VALUE);

  private final Function<String, BadInputException> refusals;
  private final List<Column> columns;
  private final List<Column> valued;
  private final List<Signal> signals;
  private final Map<String, TimeBase> vehicles = new LinkedHashMap<>();
  private final Progress progress;
  private final long totalBytes;
  private final Consumer<String> warnings;
  private Treatment treatment;

  /** A vehicle's place in the merge of all by time. */
  private record Next(String vehicleId, int order, Series.Cursor cursor, Sample sample) {}

  /** Each vehicle's series number their signals as {@link #valued} lists them. */
  AlignedRows(
      Function<String, BadInputException> refusals,
      List<Column> columns,
      Map<String, List<Series>> seriesByVehicle,
      ReadOptions options,
      Progress progress,
      long totalBytes,
      Consumer<String> warnings) {
    this.refusals = refusals;
    this.columns = columns;
    this.totalBytes = totalBytes;
    this.warnings = warnings;
    this.progress = progress;
    valued = valued(columns);
    signals =
        valued.stream()
            .map(
                column ->
                    new Signal(
                        column.heading(),
                        kind(column.role()),
                        options.expected(column.role()).orElse(ANY)))
            .toList();
    seriesByVehicle.forEach(
        (id, series) -> vehicles.put(id, new TimeBase(signals, series, options.maxStepS())));
    treatment = new Treatment(signals, refusals);
  }

  /** Those that hold a signal's values. */
  static List<Column> valued(List<Column> columns) {
    return columns.stream()
        .filter(column -> column.role() != Role.TIME && column.role() != Role.VEHICLE)
        .toList();
  }

  private static Signal.Kind kind(Role role) {
    if (role.isCommand()) {
      return Signal.Kind.COMMANDED;
    }
    return role == Role.CURRENT
        ? Signal.Kind.APPLIED
        : role == Role.GRADE ? Signal.Kind.SECONDARY : Signal.Kind.MEASURED;
  }

  @Override
  public void forEach(Predicate<Row> goOn) {
    treatment = new Treatment(signals, refusals);
    PriorityQueue<Next> queue =
        new PriorityQueue<>(
            Comparator.<Next>comparingDouble(next -> next.sample.timeS())
                .thenComparingInt(Next::order));
    vehicles.forEach((id, base) -> offer(queue, id, queue.size(), base.open(treatment)));
    int[] places = columns.stream().mapToInt(valued::indexOf).toArray();
    try (Progress.Pass pass = progress.begin("reading", totalBytes)) {
      double share = 0;
      for (Next next; (next = queue.poll()) != null; ) {
        if (!goOn.test(row(next, places))) {
          return;
        }
        double before = next.cursor.share();
        offer(queue, next.vehicleId, next.order, next.cursor);
        share += (next.cursor.share() - before) / vehicles.size();
        pass.reach((long) (share * (double) totalBytes));
      }
      pass.reach(totalBytes);
    }
    treatment.warnings().forEach(warnings);
  }

  @Override
  public String treatment(Column column) {
    return valued.contains(column) ? treatment.describe(valued.indexOf(column)) : "as logged";
  }

  @Override
  public Optional<double[]> ownValues(Column column, int count) {
    int signal = valued.indexOf(column);
    return vehicles.values().stream()
        .findFirst()
        .filter(base -> treatment.isFilled(signal))
        .map(base -> base.ownValues(signal, count));
  }

  private static void offer(PriorityQueue<Next> queue, String id, int order, Series.Cursor cursor) {
    Sample sample = cursor.next();
    if (sample != null) {
      queue.add(new Next(id, order, cursor, sample));
    }
  }

  private Row row(Next next, int[] places) {
    Sample sample = next.sample;
    double[] values = new double[places.length];
    String problem = null;
    for (int i = 0; i < values.length; i++) {
      Role role = columns.get(i).role();
      values[i] =
          places[i] >= 0
              ? sample.values()[places[i]]
              : role == Role.TIME ? sample.timeS() : Double.NaN;
      if (Double.isNaN(values[i])
          && role != Role.VEHICLE
          && role != Role.LABEL
          && problem == null) {
        problem =
            role == Role.TIME
                ? "it has no valid time"
                : sample.problem(places[i], signals.get(places[i]));
      }
    }
    return new Row(Cells.none(sample.line()), columns, values, next.vehicleId, problem);
  }
}
