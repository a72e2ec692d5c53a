package io.fleetgov.producers.internal.files;

import io.fleetgov.producers.internal.table.Column;
import io.fleetgov.producers.internal.table.Role;
import io.fleetgov.producers.internal.table.Row;
import io.fleetgov.producers.internal.table.Table;
import io.fleetgov.schemas.internal.format.FrameLimits;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** A table of samples, of one vehicle or of many interleaved. */
public final class TelemetryLog {
  static final int MAX_VEHICLES = 100_000;

  /** For a log with no vehicle column. */
  private static final String DEFAULT_VEHICLE_ID = "vehicle";

  private final Table table;
  private final List<Column> columns = new ArrayList<>();

  public TelemetryLog(Table table) {
    this.table = table;
    if (!FileKind.isLog(table)) {
      throw table.error(
          "it is not a telemetry log, as none of "
              + table.describeHeadings()
              + " is a state of the plant; name them with --column, or give a profile to --profile");
    }
    table.optional(Role.VEHICLE).ifPresent(columns::add);
    columns.add(table.require(Role.TIME));
    table.states().forEach(role -> columns.add(table.require(role)));
    columns.add(table.require(Role.PREVIOUS));
    columns.add(table.require(Role.DEMAND));
    table.optional(Role.COMMAND).ifPresent(columns::add);
    if (!table.isHeaded()
        && table.require(Role.TIME).unit() != null
        && !table.isUnitGiven(Role.TIME)) {
      throw table.error("its time has no unit; give --unit time=s|ms|min|h");
    }
  }

  /** Hands over every row in order, the bad ones too, and then sums the file up. */
  public FileSummary read(Consumer<LogSample> handler) {
    Pass pass = new Pass();
    table.forEachRow(columns, row -> handler.accept(pass.take(row)));
    if (pass.latest.isEmpty()) {
      throw table.error(
          "none of its rows can be used; "
              + String.join("", pass.bad.describe().stream().limit(1).toList()));
    }
    Map<String, Number> details = new LinkedHashMap<>();
    details.put("vehicles", pass.latest.size());
    details.put("duplicates", pass.repeats.count());
    List<String> warnings =
        Stream.of(
                table.warnings(),
                pass.bad.describe(),
                pass.repeats.describe(),
                pass.backwards.describe())
            .flatMap(List::stream)
            .toList();
    return new FileSummary(
        FileKind.TELEMETRY,
        columns,
        pass.rows,
        pass.bad.count(),
        pass.lastS - pass.firstS,
        details,
        warnings);
  }

  /** What one reading of the file has met so far. */
  private final class Pass {
    private final Map<String, Row> latest = new HashMap<>();
    private final Findings bad = new Findings();
    private final Findings repeats = new Findings();
    private final Findings backwards = new Findings();
    private long rows;
    private double firstS = Double.POSITIVE_INFINITY;
    private double lastS = Double.NEGATIVE_INFINITY;

    LogSample take(Row row) {
      rows++;
      String vehicleId =
          columns.get(0).role() == Role.VEHICLE ? row.vehicleId() : DEFAULT_VEHICLE_ID;
      String problem =
          vehicleId.length() > FrameLimits.MAX_ID_CHARS
              ? "the vehicle id is longer than " + FrameLimits.MAX_ID_CHARS + " characters"
              : row.problem();
      if (problem != null) {
        bad.add(row.line(), problem);
        return new LogSample(row, table.states(), vehicleId, problem, false);
      }
      Row before = latest.put(vehicleId, row);
      if (latest.size() > MAX_VEHICLES) {
        throw table.error(
            row.line(), "a log may hold at most " + MAX_VEHICLES + " vehicles; split it");
      }
      double timeS = row.value(Role.TIME);
      firstS = Math.min(firstS, timeS);
      lastS = Math.max(lastS, timeS);
      boolean repeat = before != null && before.hasSameValuesAs(row);
      if (repeat) {
        repeats.add(row.line(), "it repeats the vehicle's row before, and counts once");
      } else if (before != null && timeS < before.value(Role.TIME)) {
        backwards.add(row.line(), "time goes back; the row is used where it stands");
      }
      return new LogSample(row, table.states(), vehicleId, null, repeat);
    }
  }
}
