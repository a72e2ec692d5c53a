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
import java.util.TreeSet;
import java.util.stream.Stream;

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
  private final Findings wildCommands = new Findings();
  private final Findings notLater = new Findings();
  private final List<String> warnings = new ArrayList<>();
  private int rows;

  public LogDrives(Table table) {
    this.table = table;
    plant = table.options().plant().spec();
    longestStepS = (Estimator.MAX_GAP_STEPS + 0.5) * plant.stepS();
    TelemetryLog log = new TelemetryLog(table, TelemetryLog.Use.READINGS);
    sensors = log.sensors();
    summary = log.read(this::take);
    List<String> alone =
        drives.stream().filter(drive -> drive.rows() < 2).map(LoggedDrive::vehicleId).toList();
    drives.removeIf(drive -> drive.rows() < 2);
    if (!alone.isEmpty()) {
      warnings.add(
          Text.format(
              "%d row(s) of %s have no other within %s s, and are left out",
              alone.size(),
              Text.quoteAll(new TreeSet<>(alone)),
              Text.plain(Estimator.MAX_GAP_STEPS * plant.stepS())));
    }
    Stream.of(wildCommands.describe(), notLater.describe(), summary.warnings())
        .forEach(warnings::addAll);
    if (rows == 0) {
      throw table.error(
          "all of its rows are outside the plant's envelope, so describe your stack in a "
              + UserOption.PARAMETERS
              + " file first; "
              + warnings.stream()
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

  /** Why rows are left out, and then what reading the log has found. */
  public List<String> warnings() {
    return List.copyOf(warnings);
  }

  /** In the order of their first rows. Each has two rows or more. */
  public List<LoggedDrive> drives() {
    return List.copyOf(drives);
  }

  private void take(LogSample sample) {
    if (!sample.isUsable()
        || plant.outsideEnvelope(sample.state(), sample.previousA()).isPresent()) {
      return;
    } else if (!Double.isNaN(sample.appliedA())
        && !plant.commandEnvelope().contains(sample.appliedA())) {
      wildCommands.add(
          sample.line(),
          "the applied command is " + Text.plain(sample.appliedA()) + ", outside the envelope");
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
      notLater.add(sample.line(), "it is no later than the row before, and is left out here");
      return;
    }
    drive.add(
        sample.timeS(), sample.previousA(), sample.appliedA(), sample.demandA(), sample.readings());
  }
}
