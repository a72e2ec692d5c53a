package io.fleetgov.app.internal.offline;

import io.fleetgov.app.internal.report.Figures;
import io.fleetgov.core.Governor;
import io.fleetgov.core.Plant;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.Status;
import io.fleetgov.core.internal.Rms;
import io.fleetgov.core.internal.loop.ClosedLoop;
import io.fleetgov.core.internal.profile.DemandProfile;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** One vehicle under one governor, written as a CSV file that is also a valid log. */
public final class Simulation {
  private static final String VEHICLE_ID = "simulated";

  private final PlantSpec spec;
  private final ClosedLoop loop;
  private final Rms lag = new Rms();
  private long violations;
  private long clamped;
  private long held;

  public Simulation(Plant plant, Governor governor, DemandProfile profile, double durationS) {
    spec = plant.spec();
    loop = new ClosedLoop(plant, governor, profile, durationS);
  }

  public Figures writeTo(CsvOutput output) {
    List<String> headings = new ArrayList<>(List.of("vehicle_id", "time_s"));
    headings.addAll(spec.featureNames());
    headings.add("command_a");
    headings.addAll(spec.constraintNames());
    output.write(
        headings,
        csv -> {
          while (loop.advance()) {
            csv.add(cells());
            count();
          }
        });
    return new Figures()
        .with("samples", lag.count())
        .with("violations", violations)
        .with("held", held)
        .with("demands_clamped", clamped)
        .with("lag_rms_a", lag.value())
        .with("out", output.file().toString());
  }

  private List<Object> cells() {
    List<Object> cells = new ArrayList<>(List.of(VEHICLE_ID, loop.timeS()));
    for (int variable = 0; variable < spec.stateCount(); variable++) {
      cells.add(loop.sample().state(variable)[0]);
    }
    Collections.addAll(cells, loop.sample().previous()[0], loop.clampedDemand(), loop.command());
    for (int constraint = 0; constraint < spec.constraintCount(); constraint++) {
      cells.add(loop.constraint(constraint));
    }
    return cells;
  }

  private void count() {
    lag.add(loop.command() - loop.clampedDemand());
    violations += loop.violatesAny() ? 1 : 0;
    clamped += spec.window().contains(loop.sample().demand()[0]) ? 0 : 1;
    held += loop.decision().status()[0] == Status.HELD ? 1 : 0;
  }
}
