package io.fleetgov.app.internal.offline;

import io.fleetgov.app.internal.report.Figures;
import io.fleetgov.app.internal.report.SummaryFigures;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.loop.ClosedLoop;
import io.fleetgov.fleet.internal.summary.DriveCounts;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;

/** One vehicle under one governor, written as a CSV file that is also a valid log. */
public final class Simulation {
  private static final String VEHICLE_ID = "simulated";

  private final PlantSpec spec;
  private final ClosedLoop loop;
  private final DriveCounts counts = new DriveCounts();
  private double divergedS = Double.NaN;

  public Simulation(PlantSpec spec, ClosedLoop loop) {
    this.spec = spec;
    this.loop = loop;
  }

  public Figures writeTo(CsvOutput output) {
    List<String> headings = new ArrayList<>(List.of("vehicle_id", "time_s"));
    headings.addAll(loop.sensors().names());
    Collections.addAll(headings, "previous_a", "demand_a", "command_a");
    headings.addAll(spec.constraintNames());

    output.write(
        headings,
        csv -> {
          while (loop.advance()) {
            csv.add(cells());
            count();
          }
        });
    Map<String, Number> alarms = new TreeMap<>();
    counts
        .alarms()
        .forEach(
            (health, samples) ->
                alarms.put("health_" + health.name().toLowerCase(Locale.ROOT), samples));
    return new Figures()
        .with("samples", counts.lag.count())
        .with("violations", loop.excursions().violations())
        .withNumbers(loop.excursions().peaks())
        .with("held", counts.held())
        .withAll(SummaryFigures.of(counts.unserved))
        .withNumbers(alarms)
        .with("lag_rms_a", counts.lag.value())
        .with("out", output.file().toString())
        .withLines(
            "warnings",
            Double.isNaN(divergedS)
                ? List.of()
                : List.of(
                    "the simulated plant left the range of its equations and diverged at "
                        + divergedS
                        + " s; later rows mean nothing"));
  }

  private List<Object> cells() {
    List<Object> cells = new ArrayList<>(List.of(VEHICLE_ID, loop.timeS()));
    for (int sensor = 0; sensor < loop.sensors().size(); sensor++) {
      cells.add(loop.measured(sensor));
    }
    Collections.addAll(cells, loop.sample().previous()[0], loop.clampedDemand(), loop.command());
    for (int constraint = 0; constraint < spec.constraintCount(); constraint++) {
      cells.add(loop.constraint(constraint));
    }

    return cells;
  }

  private void count() {
    if (Double.isNaN(divergedS) && !Double.isFinite(loop.measured(0))) {
      divergedS = loop.timeS();
    }
    counts.add(loop);
  }
}
