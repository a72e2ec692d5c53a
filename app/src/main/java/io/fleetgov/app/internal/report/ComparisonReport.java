package io.fleetgov.app.internal.report;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.fleetgov.app.internal.verdict.ComparisonVerdict;
import io.fleetgov.app.internal.verdict.Wording;
import io.fleetgov.core.Constraint;
import io.fleetgov.core.Plant;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.Text;
import io.fleetgov.core.internal.loop.LoggedDrive;
import io.fleetgov.core.internal.traits.Charts;
import io.fleetgov.core.internal.traits.PlantTraits;
import io.fleetgov.logs.internal.files.LogDrives;
import io.fleetgov.trainer.internal.compare.LogComparison;
import io.fleetgov.trainer.internal.compare.Misfit;
import io.fleetgov.trainer.internal.compare.Moment;
import io.fleetgov.trainer.internal.compare.Tally;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;

/** Words a {@link LogComparison}, under the names that docs/reference/report-keys.md explains. */
public final class ComparisonReport {
  private static final int VEHICLE_ROWS = 10;
  private static final List<String> SIDES = List.of("logged", "governed", "best_slew");

  private final PlantSpec spec;
  private final Charts charts;
  private final LogDrives log;
  private final LogComparison comparison;
  private final ComparisonVerdict verdict;

  public ComparisonReport(Plant plant, LogDrives log, LogComparison comparison) {
    spec = plant.spec();
    charts = PlantTraits.of(plant).newCharts();
    this.log = log;
    this.comparison = comparison;
    verdict = new ComparisonVerdict(spec, comparison, log.summary.rows());
  }

  public List<String> verdict() {
    return verdict.sentences();
  }

  public Figures figures() {
    return new Figures()
        .with("duration_s", log.drives().stream().mapToDouble(LoggedDrive::durationS).sum())
        .withAll(describe(comparison.total))
        .withRows(
            "vehicles",
            comparison.byVehicle.entrySet().stream()
                .map(
                    each ->
                        new Figures()
                            .with("vehicle_id", each.getKey())
                            .withAll(describe(each.getValue())))
                .toList())
        .withLines("warnings", warnings());
  }

  /** For a terminal: the three side by side, and the worst vehicles. */
  public Figures brief() {
    JsonNode all = figures().toJson();
    List<Figures> rows = new ArrayList<>();
    for (String name : all.path("best_slew").propertyStream().map(each -> each.getKey()).toList()) {
      ObjectNode row = new Figures().with("figure", name).toJson();
      SIDES.forEach(side -> row.set(side, all.path(side).get(name)));
      rows.add(new Figures(row));
    }
    List<Figures> vehicles = vehicleRows();
    return new Figures()
        .with("samples", comparison.total.logged().samples())
        .withRows("side by side", rows)
        .withRows(
            vehicles.size() > VEHICLE_ROWS ? "vehicles with the most violations" : "vehicles",
            vehicles.size() == 1 ? List.of() : vehicles.stream().limit(VEHICLE_ROWS).toList())
        .withLines("warnings", warnings());
  }

  public void writeHtml(Path file) {
    ObjectNode data =
        new Figures()
            .with("command_unit", spec.commandUnit())
            .with(verdict.answers())
            .with("figures", figures())
            .withRows("vehicles", vehicleRows())
            .toJson();
    data.setAll(VehicleTraces.limitsOf(charts));
    ArrayNode moments = data.putArray("moments");
    comparison.moments.forEach(moment -> describe(moment, moments.addObject()));
    HtmlReport.write(file, "compare.html", List.of("compare.js"), data);
  }

  private Figures describe(LogComparison.Sides sides) {
    return new Figures()
        .with("samples", sides.logged().samples())
        .with("logged", describe(sides.logged()))
        .with("governed", describe(sides.governed()))
        .with(
            "best_slew",
            describe(sides.slewed())
                .with("rise_a_per_s", comparison.limiter.risePerS())
                .with("fall_a_per_s", comparison.limiter.fallPerS())
                .with("lowest_a", comparison.limiter.range().min()))
        .with("plant_fit", describe(sides.misfit()));
  }

  private Figures describe(Tally tally) {
    Figures figures =
        new Figures()
            .with("violations", tally.violations())
            .with("doubtful_violations", tally.doubtful());
    for (int i = 0; i < spec.constraintCount(); i++) {
      figures.with("violations_" + spec.constraintNames().get(i), tally.violations(i));
    }
    for (int i = 0; i < spec.constraintCount(); i++) {
      figures.with("peak_" + spec.constraintNames().get(i), tally.peak(i));
    }
    Double leastRatio = charts.levels().get("min_oxygen_ratio");
    if (leastRatio != null) {
      figures.with(
          "lowest_oxygen_ratio",
          leastRatio - tally.peak(spec.constraintNames().indexOf("starvation")));
    }
    return figures.with("lag_rms_a", tally.lagRms()).with("undelivered_a_s", tally.undelivered());
  }

  private Figures describe(Misfit misfit) {
    Figures figures = new Figures().with("grade", gradeOf(misfit));
    for (int i = 0; i < spec.constraintCount(); i++) {
      figures.with("rmse_" + spec.constraintNames().get(i), misfit.ofConstraint(i));
    }
    for (int i = 0; i < log.sensors.size(); i++) {
      String name = log.sensors.get(i).name();
      figures
          .with("rmse_" + name, misfit.ofSensor(i))
          .with("noise_" + name, log.sensors.get(i).noise());
    }
    return figures;
  }

  private static String gradeOf(Misfit misfit) {
    return misfit.grade().name().toLowerCase(Locale.ROOT);
  }

  /** The worst first. */
  private List<Figures> vehicleRows() {
    return comparison.byVehicle.entrySet().stream()
        .sorted(Comparator.comparingLong(each -> -each.getValue().logged().violations()))
        .map(
            each ->
                new Figures()
                    .with("vehicle_id", each.getKey())
                    .with("samples", each.getValue().logged().samples())
                    .with("logged_violations", each.getValue().logged().violations())
                    .with("governed_violations", each.getValue().governed().violations())
                    .with("logged_lag_a", each.getValue().logged().lagRms())
                    .with("governed_lag_a", each.getValue().governed().lagRms())
                    .with("best_slew_lag_a", each.getValue().slewed().lagRms())
                    .with("plant_fit", gradeOf(each.getValue().misfit())))
        .toList();
  }

  private List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    List<String> misfits = verdict.misfits();
    if (!misfits.isEmpty()) {
      warnings.add(
          "the plant does not fit "
              + (misfits.size() == comparison.byVehicle.size()
                  ? "this log"
                  : Text.quoteAll(misfits))
              + "; make a file with 'fleetgov fit', and give it as --parameters");
    }
    long leftOut = log.summary.rows() - comparison.total.logged().samples();
    if (leftOut > 0) {
      warnings.add(
          Text.format(
              "%,d of its %,d rows are left out, for the reasons below",
              leftOut, log.summary.rows()));
    }
    warnings.addAll(log.warnings());
    return warnings;
  }

  private void describe(Moment moment, ObjectNode json) {
    Constraint constraint = spec.constraints().get(moment.constraint);
    LoggedDrive drive = moment.drive;
    json.put(
        "name",
        Text.format(
            "%s %s %s, at %.1f s of %s",
            Wording.amount(constraint, Math.abs(moment.value)),
            moment.value > 0 ? "into" : "short of",
            Wording.name(constraint),
            drive.timeS(moment.row),
            Text.quote(drive.vehicleId())));
    // From the moment itself, since a time since 1970 would lose its fractions.
    HtmlReport.putColumn(
        json,
        "time_s",
        moment.logged.stream()
            .mapToDouble(point -> drive.timeS(point.row()) - drive.timeS(moment.row)));
    HtmlReport.putColumn(
        json, "demand_a", moment.logged.stream().mapToDouble(point -> drive.demand(point.row())));
    putPath(json.putObject("logged"), moment.logged);
    putPath(json.putObject("governed"), moment.governed);
    putPath(json.putObject("best_slew"), moment.slewed);
  }

  private void putPath(ObjectNode json, List<Moment.Point> path) {
    HtmlReport.putColumn(json, "command_a", path.stream().mapToDouble(Moment.Point::command));
    charts
        .columns()
        .forEach(
            (name, column) ->
                HtmlReport.putColumn(
                    json,
                    name,
                    path.stream()
                        .mapToDouble(
                            point ->
                                column.valueAt(
                                    point.state(),
                                    Arrays.stream(point.constraints())
                                        .map(value -> -value)
                                        .toArray()))));
  }
}
