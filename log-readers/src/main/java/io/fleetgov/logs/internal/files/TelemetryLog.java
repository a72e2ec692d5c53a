package io.fleetgov.logs.internal.files;

import io.fleetgov.core.Interval;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.Text;
import io.fleetgov.core.internal.robust.Estimator;
import io.fleetgov.core.internal.robust.Sensors;
import io.fleetgov.core.internal.traits.Sensor;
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

  /** Of the noise that the plant states. A sensor with less is as good as exact. */
  private static final double EXACT_SHARE = 0.1;

  private final Table table;
  private final ReadOptions options;
  private final PlantSpec plant;
  private final LogColumns columns;

  private final Sensors sensors;
  private final boolean estimates;
  private final boolean isForReadings;

  /** What the samples are for, which decides whether they go through an estimator. */
  public enum Use {
    /** Only if a state is missing. */
    STATES,
    /** Also if the log is not telemetry, which a robust governor's own estimator would take. */
    ROBUST,
    /** Never, and all sensors are read. */
    READINGS
  }

  public TelemetryLog(Table table) {
    this(table, Use.STATES);
  }

  public TelemetryLog(Table table, Use use) {
    this.table = table;
    options = table.options();
    plant = options.plant().spec();
    isForReadings = use == Use.READINGS;
    columns = new LogColumns(table, isForReadings);
    if (use == Use.STATES && columns.hasWholeState) {
      sensors = Sensors.ofState(options.plant());
      estimates = false;
      return;
    }
    NoiseSurvey survey = new NoiseSurvey(table, columns);
    boolean telemetry =
        use == Use.ROBUST
            && columns.hasWholeState
            && options.noises().isEmpty()
            // A log with labels is fleetgov's own, and an export's rows do not follow one another.
            && (columns.has(Role.LABEL) || !(survey.stepS() > 0 && isOffRate(survey.stepS())));
    sensors = telemetry ? Sensors.ofState(options.plant()) : survey.sensors(options.noises());
    estimates = !isForReadings && !telemetry;
  }

  /** With their noise, if that was needed. */
  public Sensors sensors() {
    return sensors;
  }

  public StateSource stateSource() {
    // What follows from noisy readings is an estimate like any other.
    boolean noisy =
        IntStream.range(0, sensors.size())
            .anyMatch(i -> sensors.get(i).noise() > EXACT_SHARE * columns.sensors.get(i).noise());
    return columns.source == StateSource.RECOVERED && !columns.hasWholeState && noisy
        ? StateSource.ESTIMATED
        : columns.source;
  }

  /** Hands over every row in order, the bad ones too, and then sums the file up or refuses it. */
  public FileSummary read(Consumer<LogSample> handler) {
    Pass pass = new Pass();
    Map<Column, DoubleSummaryStatistics> ranges =
        table.forEachRow(columns.all, row -> handler.accept(pass.take(row)));
    pass.cadence.finish();
    List<String> doubts = doubtsOfUnits(pass);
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
    if (!sensors.isTelemetry()) {
      sensors.list().forEach(sensor -> details.put("noise_" + sensor.name(), sensor.noise()));
    }
    DoubleSummaryStatistics timesS = Objects.requireNonNull(ranges.get(table.require(Role.TIME)));
    List<String> warnings =
        Stream.of(
                table.warnings(),
                doubts,
                columns.describe(stateSource(), !isForReadings),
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
    if ((!columns.hasPrevious || !sensors.isTelemetry())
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
    if (estimates && stepS > Estimator.MAX_GAP_STEPS * plant.stepS()) {
      notes.add(
          "its rows are too far apart to be filtered, so the plant is taken to be at rest in each");
    }
    if (isOffRate(stepS) && !isForReadings) {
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

  private boolean isOffRate(double stepS) {
    return Math.abs(stepS / plant.stepS() - 1) > 0.1;
  }

  /** A flow in the wrong unit may be tiny and still in range, so a signal is judged by its size. */
  private UnitCheck unitCheckOf(Sensor sensor) {
    Interval range = sensor.range();
    return new UnitCheck(
        table.require(columns.roleOf(sensor)),
        sensor.isState() ? range : new Interval(range.max() / 200, range.max()),
        options.ambientPa());
  }

  /** What one reading of the file has met so far. */
  private final class Pass {
    private final Map<String, VehicleRows> vehicles = new HashMap<>();
    private final Cadence cadence = new Cadence(options.maxStepS());
    private final Findings bad = new Findings();
    private final Findings outside = new Findings();
    private final Findings repeats = new Findings();
    private final List<UnitCheck> unitChecks =
        sensors.list().stream()
            .filter(sensor -> columns.roleOf(sensor).units().size() > 1)
            .map(TelemetryLog.this::unitCheckOf)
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
              ? vehicles.computeIfAbsent(vehicleId, id -> newRows(cadence, estimates))
              : vehicles.get(vehicleId);
      if (vehicles.size() > MAX_VEHICLES) {
        throw table.error(
            row.line(), "a log may hold at most " + MAX_VEHICLES + " vehicles; split it");
      }
      LogSample sample =
          (vehicle == null ? newRows(new Cadence(null), false) : vehicle).take(row, vehicleId);
      if (row.problem() == null && !sample.repeat()) {
        unitChecks.forEach(check -> check.take(row));
      }
      if (sample.problem() != null) {
        bad.add(row.line(), sample.problem());
      } else if (sample.repeat()) {
        repeats.add(row.line(), "it repeats the vehicle's row before, and counts once");
      } else {
        plant
            .outsideEnvelope(sample.state(), sample.previousA())
            .ifPresent(why -> outside.add(row.line(), why));
        if (!plant.window().contains(sample.demandA()) && clamped++ == 0) {
          firstClampedLine = row.line();
        }
      }
      return sample;
    }

    private VehicleRows newRows(Cadence judge, boolean estimated) {
      Estimator estimator = estimated ? new Estimator(options.plant(), sensors) : null;
      return new VehicleRows(columns, plant, sensors, estimator, judge.newTrack());
    }
  }
}
