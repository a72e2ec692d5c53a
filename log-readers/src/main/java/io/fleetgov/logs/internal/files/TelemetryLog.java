package io.fleetgov.logs.internal.files;

import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.Text;
import io.fleetgov.logs.internal.table.Column;
import io.fleetgov.logs.internal.table.ReadOptions;
import io.fleetgov.logs.internal.table.Role;
import io.fleetgov.logs.internal.table.Row;
import io.fleetgov.logs.internal.table.Table;
import io.fleetgov.schemas.internal.UserOption;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A table of samples, of one vehicle or of many interleaved. */
public final class TelemetryLog {
  static final int MAX_VEHICLES = 100_000;

  private final Table table;
  private final ReadOptions options;
  private final PlantSpec plant;
  private final LogColumns columns;

  public TelemetryLog(Table table) {
    this.table = table;
    options = table.options();
    plant = options.plant().spec();
    columns = new LogColumns(table);
  }

  public StateSource stateSource() {
    return columns.source;
  }

  /** Hands over every row in order, the bad ones too, and then sums the file up or refuses it. */
  public FileSummary read(Consumer<LogSample> handler) {
    Pass pass = new Pass();
    Map<Column, DoubleSummaryStatistics> ranges =
        table.forEachRow(columns.all, row -> handler.accept(pass.take(row)));
    pass.cadence.finish();
    if (pass.bad.count() == pass.rows) {
      throw table.error(
          "none of its rows can be used; "
              + String.join("", pass.bad.describe().stream().limit(1).toList()));
    }
    requireVehiclesApart(pass);
    Map<String, Number> details = new LinkedHashMap<>();
    details.put("vehicles", pass.vehicles.size());
    details.put("duplicates", pass.repeats.count());
    details.put("rows_outside_envelope", pass.outside.count());
    details.putAll(pass.cadence.details());
    DoubleSummaryStatistics timesS = Objects.requireNonNull(ranges.get(table.require(Role.TIME)));
    List<String> warnings =
        Stream.of(
                table.warnings(),
                doubtsOfUnits(pass),
                columns.describe(),
                describeScale(pass),
                pass.bad.describe(),
                pass.outside.describe(),
                pass.repeats.describe(),
                pass.cadence.describe())
            .flatMap(List::stream)
            .toList();
    return new FileSummary(
        FileKind.TELEMETRY,
        ranges,
        pass.rows,
        pass.bad.count(),
        FileSummary.elapsedS(timesS.getMin(), timesS.getMax()),
        details,
        warnings);
  }

  /** What comes from the row before would come from another vehicle's. */
  private void requireVehiclesApart(Pass pass) {
    if ((!columns.hasPrevious
            || (columns.missing != null && columns.source == StateSource.ESTIMATED))
        && !columns.has(Role.VEHICLE)
        && pass.cadence.notAdvancing() > Math.max(2, pass.rows / 5)
        && !table.otherHeadings(columns.all).isEmpty()) {
      throw table.error(
          Text.format(
              "its time does not advance at %d of %d rows, as if it held several vehicles; name their column with %s vehicle=NAME, or give each row a time of its own",
              pass.cadence.notAdvancing(), pass.rows, UserOption.COLUMN));
    }
  }

  /** They refuse the file, unless the user gave the unit. */
  private List<String> doubtsOfUnits(Pass pass) {
    List<String> doubts = new ArrayList<>();
    for (UnitCheck check : pass.unitChecks) {
      Optional<String> doubt = check.doubt();
      if (doubt.isPresent() && !table.isUnitGiven(check.role())) {
        throw table.error(doubt.get());
      }
      doubt.ifPresent(doubts::add);
    }
    return doubts;
  }

  private List<String> describeScale(Pass pass) {
    List<String> notes = new ArrayList<>();
    double stepS = pass.cadence.usualStepS();
    if (Math.abs(stepS / plant.stepS() - 1) > 0.1) {
      notes.add(
          Text.format(
              "it has a row every %s s, and a label is the command for the next %s s only",
              Text.plain(stepS), Text.plain(plant.stepS())));
    }
    if (pass.clamped > 0) {
      notes.add(
          Text.format(
              "%d demand(s) are outside the window of %s to %s, and are clamped; the first is on line %d",
              pass.clamped,
              Text.plain(plant.window().min()),
              Text.plain(plant.window().max()),
              pass.firstClampedLine));
    }
    return notes;
  }

  /** What one reading of the file has met so far. */
  private final class Pass {
    private final Map<String, VehicleRows> vehicles = new HashMap<>();
    private final Cadence cadence = new Cadence(options.maxStepS());
    private final Findings bad = new Findings();
    private final Findings outside = new Findings();
    private final Findings repeats = new Findings();
    private final List<UnitCheck> unitChecks =
        IntStream.range(0, plant.stateCount())
            .filter(i -> options.states().get(i).units().size() > 1)
            .mapToObj(
                i ->
                    new UnitCheck(
                        table.require(options.states().get(i)),
                        plant.states().get(i).envelope(),
                        options.ambientPa()))
            .toList();
    private long rows;
    private long clamped;
    private long firstClampedLine;

    LogSample take(Row row) {
      rows++;
      String vehicleId = columns.vehicleOf(row);
      // A bad row's id may be anything, and so makes no vehicle.
      VehicleRows vehicle =
          row.problem() == null
              ? vehicles.computeIfAbsent(vehicleId, id -> newRows(cadence))
              : vehicles.get(vehicleId);
      if (vehicles.size() > MAX_VEHICLES) {
        throw table.error(
            row.line(), "a log may hold at most " + MAX_VEHICLES + " vehicles; split it");
      }
      LogSample sample =
          (vehicle == null ? newRows(new Cadence(null)) : vehicle).take(row, vehicleId);
      if (sample.problem() != null) {
        bad.add(row.line(), sample.problem());
      } else if (sample.repeat()) {
        repeats.add(row.line(), "it repeats the vehicle's row before, and counts once");
      } else {
        unitChecks.forEach(check -> check.take(row));
        plant
            .outsideEnvelope(sample.state(), sample.previousA())
            .ifPresent(why -> outside.add(row.line(), why));
        if (!plant.window().contains(sample.demandA()) && clamped++ == 0) {
          firstClampedLine = row.line();
        }
      }
      return sample;
    }

    private VehicleRows newRows(Cadence judge) {
      return new VehicleRows(columns, options, judge.newTrack());
    }
  }
}
