package io.fleetgov.dataset.internal.export;

import io.fleetgov.avro.DatasetRow;
import io.fleetgov.avro.Split;
import io.fleetgov.core.Interval;
import io.fleetgov.dataset.internal.Stratum;
import io.fleetgov.schemas.internal.format.TripMarks;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Counts and ranges of the rows that an export has written. */
public final class ExportSummary {
  /** A column that has had no number has an infinite range. */
  public record ColumnRange(ExportColumn column, double min, double max) {}

  public record VehicleCounts(String vehicleId, int trips, long rows) {}

  private static final class Vehicle {
    final Set<String> tripIds = new HashSet<>();
    long rows;
  }

  private final List<ExportColumn> columns;
  private final Interval window;
  private final List<DoubleSummaryStatistics> ranges;
  private final Map<String, Vehicle> vehicles = new TreeMap<>();
  private final Map<Split, Long> rowsBySplit = new EnumMap<>(Split.class);
  private final Map<Stratum, Long> rowsByStratum = new TreeMap<>(Stratum.ORDER);
  private long rows;
  private long rowsWithMargins;
  private long rowsWithEstimatedState;

  public ExportSummary(List<ExportColumn> columns, Interval window) {
    this.columns = List.copyOf(columns);
    this.window = window;
    ranges = columns.stream().map(column -> new DoubleSummaryStatistics()).toList();
  }

  public void add(DatasetRow row) {
    rows++;
    rowsWithMargins += row.getEstimated() ? 1 : 0;
    rowsWithEstimatedState += TripMarks.isEstimated(row.getTripId()) ? 1 : 0;
    Vehicle vehicle = vehicles.computeIfAbsent(row.getVehicleId(), id -> new Vehicle());
    vehicle.rows++;
    vehicle.tripIds.add(row.getTripId());
    rowsBySplit.merge(row.getSplit(), 1L, Long::sum);
    rowsByStratum.merge(Stratum.of(row, window), 1L, Long::sum);
    for (int i = 0; i < columns.size(); i++) {
      if (columns.get(i).value().apply(row) instanceof Number number
          && !Double.isNaN(number.doubleValue())) {
        ranges.get(i).accept(number.doubleValue());
      }
    }
  }

  public long rows() {
    return rows;
  }

  public long rowsIn(Split split) {
    return rowsBySplit.getOrDefault(split, 0L);
  }

  /** Those that a robust governor labelled. */
  public long rowsWithMargins() {
    return rowsWithMargins;
  }

  /** Those from a log that lacked a state. */
  public long rowsWithEstimatedState() {
    return rowsWithEstimatedState;
  }

  /** Of all splits together, in order. */
  public Map<Stratum, Long> rowsByStratum() {
    return Collections.unmodifiableMap(rowsByStratum);
  }

  public List<ColumnRange> columns() {
    return IntStream.range(0, columns.size())
        .mapToObj(
            i -> new ColumnRange(columns.get(i), ranges.get(i).getMin(), ranges.get(i).getMax()))
        .toList();
  }

  /** In the order of their ids. */
  public List<VehicleCounts> vehicles() {
    return vehicles.entrySet().stream()
        .map(
            each ->
                new VehicleCounts(
                    each.getKey(), each.getValue().tripIds.size(), each.getValue().rows))
        .toList();
  }
}
