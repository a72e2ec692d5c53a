package io.fleetgov.logs.internal.files;

import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.Text;
import io.fleetgov.core.internal.loop.LoggedDrive;
import io.fleetgov.core.internal.robust.Estimator;
import io.fleetgov.core.internal.robust.Sensors;
import io.fleetgov.logs.internal.table.Table;
import io.fleetgov.schemas.internal.UserOption;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A whole log in memory, cut at its gaps and wherever the plant leaves its envelope for long. */
public final class LogDrives {
  public static final int MAX_ROWS = 2_000_000;

  public final Sensors sensors;
  public final FileSummary summary;

  private final Table table;
  private final PlantSpec plant;
  private final double longestStepS;
  private final List<LoggedDrive> drives = new ArrayList<>();
  private final Map<String, LoggedDrive> open = new HashMap<>();
  private int rows;

  public LogDrives(Table table) {
    this.table = table;
    plant = table.options().plant().spec();
    longestStepS = (Estimator.MAX_GAP_STEPS + 0.5) * plant.stepS();
    TelemetryLog log = new TelemetryLog(table, TelemetryLog.Use.READINGS);
    sensors = log.sensors();
    summary = log.read(this::take);
    drives.removeIf(drive -> drive.rows() < 2);
    if (rows == 0) {
      throw table.error(
          "all of its rows are outside the plant's envelope, so describe your stack in a "
              + UserOption.PARAMETERS
              + " file first; "
              + summary.warnings().stream()
                  .filter(line -> line.contains(", outside "))
                  .findFirst()
                  .orElse(""));
    } else if (drives.isEmpty()) {
      throw table.error(
          Text.format(
              "no two of its rows are within %s s, and the plant moves too fast to be followed across more; log at %.0f Hz or more",
              Text.plain(Estimator.MAX_GAP_STEPS * plant.stepS()), 0.1 / plant.stepS()));
    }
  }

  /** In the order of their first rows. Each has two rows or more. */
  public List<LoggedDrive> drives() {
    return List.copyOf(drives);
  }

  private void take(LogSample sample) {
    if (!sample.isUsable()
        || plant.outsideEnvelope(sample.state(), sample.previousA()).isPresent()) {
      return;
    } else if (++rows > MAX_ROWS) {
      throw table.error(
          sample.line(),
          Text.format(
              "at most %,d rows can be held at once; choose a %s, or split the log",
              MAX_ROWS, UserOption.VEHICLE));
    }
    LoggedDrive drive = open.get(sample.vehicleId());
    double stepS = drive == null ? Double.NaN : sample.timeS() - drive.timeS(drive.rows() - 1);
    if (drive == null || Math.abs(stepS) >= longestStepS) {
      drive = new LoggedDrive(sample.vehicleId(), sensors.size());
      drives.add(drive);
      open.put(sample.vehicleId(), drive);
    } else if (stepS <= 0) {
      // The summary has warned of it.
      return;
    }
    drive.add(
        sample.timeS(), sample.previousA(), sample.appliedA(), sample.demandA(), sample.readings());
  }
}
