package io.fleetgov.logs.internal.files;

import io.fleetgov.core.Interval;
import io.fleetgov.core.internal.Text;
import io.fleetgov.core.internal.profile.DemandProfile;
import io.fleetgov.core.internal.profile.LoadFollowing;
import io.fleetgov.logs.internal.signals.Pace;
import io.fleetgov.logs.internal.table.Column;
import io.fleetgov.logs.internal.table.Role;
import io.fleetgov.logs.internal.table.Table;
import io.fleetgov.schemas.internal.UserOption;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A table of speed, power or current over time, read as a demand. */
public final class ProfileFile {
  /** About 11 days. A longer profile most likely has its time in the wrong unit. */
  public static final double MAX_DURATION_S = 1e6;

  private static final double MAX_SPEED_M_S = 150;

  /** Steeper than any road, so a larger grade is in per cent. */
  private static final double MAX_GRADE = 0.45;

  private static final Pattern LIKE_GRADE = Pattern.compile("(?i)grad|slope|inclin");

  private static final int WINDOW_CHECK_POINTS = 1000;

  private final Table table;
  private final ProfileRows rows;
  private final List<Drive> drives;
  private final FileSummary summary;
  private final Map<String, Number> details = new LinkedHashMap<>();
  private final List<String> warnings = new ArrayList<>();

  public ProfileFile(Table table, LoadFollowing rule, Interval window) {
    this.table = table;
    Column time = table.require(Role.TIME);
    Role role = valueRole(table);
    FileKind kind =
        role == Role.SPEED
            ? FileKind.SPEED
            : role == Role.POWER ? FileKind.POWER : FileKind.CURRENT;
    List<Column> columns = new ArrayList<>(List.of(time, table.require(role)));
    if (kind == FileKind.SPEED) {
      table.optional(Role.GRADE).ifPresentOrElse(columns::add, () -> describeUnusedGrade(columns));
    }
    table.optional(Role.VEHICLE).ifPresent(columns::add);
    rows = new ProfileRows(table, columns, columns.get(1));
    Stream.of(
            table.warnings(),
            table.doubtOfVehicles(columns).stream().toList(),
            rows.notes,
            rows.bad.describe(),
            rows.repeated.describe(),
            rows.late.describe(),
            rows.steps.describe())
        .forEach(warnings::addAll);
    requireKnownTimeUnit(time);
    rows.ranges.forEach(this::requirePlausible);
    drives =
        rows.byVehicle.values().stream()
            .map(points -> new Drive(table, kind, points, rule, window))
            .toList();
    if (kind == FileKind.SPEED) {
      details.put(
          "distance_km", drives.stream().mapToDouble(drive -> drive.distanceM).sum() / 1000);
    }
    describeTimes();
    describeClamping(kind, window);
    DoubleSummaryStatistics timesS = Objects.requireNonNull(rows.ranges.get(time));
    summary =
        new FileSummary(
            kind,
            rows.ranges,
            rows.rowsRead,
            rows.bad.count(),
            FileSummary.elapsedS(timesS.getMin(), timesS.getMax()),
            details,
            warnings);
  }

  /** Refuses a file of several vehicles. */
  public DemandProfile demand() {
    if (drives.size() > 1) {
      throw table.error(
          "it holds the vehicles "
              + Text.quoteAll(rows.byVehicle.keySet())
              + "; choose one with "
              + UserOption.VEHICLE
              + " ID");
    }
    return drives.get(0).demand;
  }

  /** One for each vehicle, in the order of their first rows. */
  public List<DemandProfile> demands() {
    return drives.stream().map(drive -> drive.demand).toList();
  }

  public FileSummary summary() {
    return summary;
  }

  private static Role valueRole(Table table) {
    // Where a table has both, the current is what was drawn and the demand what was asked.
    Role amperes =
        (table.hasPlainly(Role.CURRENT) ? table.hasPlainly(Role.DEMAND) : table.has(Role.DEMAND))
                && !table.isChosen(Role.CURRENT)
            ? Role.DEMAND
            : Role.CURRENT;
    List<Role> roles = List.of(Role.SPEED, Role.POWER, amperes);
    List<Role> present =
        roles.stream()
            .filter(
                roles.stream().anyMatch(table::hasPlainly)
                    ? table::hasPlainly
                    : role -> table.has(role) || table.hasSeveral(role))
            .toList();
    List<Role> chosen = present.stream().filter(table::isChosen).toList();
    List<Role> candidates = chosen.isEmpty() ? present : chosen;
    if (candidates.size() > 1
        && chosen.isEmpty()
        && candidates.contains(Role.DEMAND)
        && FileKind.hasStates(table)) {
      // A log's demand is what its governor saw, whatever else was logged beside it.
      return Role.DEMAND;
    }
    if (candidates.size() != 1) {
      throw table.error(
          (candidates.isEmpty() ? "no" : "more than one")
              + " speed, power or current column among "
              + table.describeHeadings()
              + "; choose one, as in "
              + UserOption.COLUMN
              + " speed=NAME "
              + UserOption.UNIT
              + " speed=km/h");
    }
    return candidates.get(0);
  }

  /** With no headings, only a count of 0, 1, 2 and so on is safely taken for seconds. */
  private void requireKnownTimeUnit(Column time) {
    if (!table.isHeaded() && time.unit() != null && !table.isUnitGiven(Role.TIME)) {
      if (rows.byVehicle.values().stream()
          .anyMatch(
              points ->
                  IntStream.range(0, points.size()).anyMatch(i -> points.get(i).timeS() != i))) {
        throw table.error(
            "its time has no unit and does not count in ones; give "
                + UserOption.UNIT
                + " time=s|ms|min|h");
      }
      warnings.add("it has no headings; its time counts in ones and is read as seconds");
    }
  }

  private void requirePlausible(Column column, DoubleSummaryStatistics range) {
    double extreme = -range.getMin() > range.getMax() ? range.getMin() : range.getMax();
    if (column.role() == Role.SPEED && Math.abs(extreme) > MAX_SPEED_M_S) {
      throw table.error(
          Text.format("its speed reaches %.4g m/s; check %s speed", extreme, UserOption.UNIT));
    } else if (column.role() == Role.GRADE
        && Math.abs(extreme) > MAX_GRADE
        && !table.isUnitGiven(Role.GRADE)) {
      throw table.error(
          Text.format(
              "its grade reaches %.4g as a fraction; give %s grade=%%|fraction",
              extreme, UserOption.UNIT));
    }
  }

  private void describeUnusedGrade(List<Column> used) {
    List<String> alike =
        table.otherHeadings(used).stream().filter(LIKE_GRADE.asPredicate()).toList();
    if (!alike.isEmpty() && !table.has(Role.GRADE)) {
      warnings.add(
          "the road is taken to be flat; if "
              + Text.quoteAll(alike)
              + " is its grade, as a fraction or per cent, give "
              + UserOption.COLUMN
              + " grade=NAME");
    }
  }

  private void describeTimes() {
    DoubleSummaryStatistics gapsS =
        drives.stream().flatMapToDouble(drive -> drive.gaps.lengthsS()).summaryStatistics();
    details.put("driven_s", drives.stream().mapToDouble(drive -> drive.demand.durationS()).sum());
    details.put("vehicles", drives.size());
    details.put("step_s", Pace.rounded(drives.get(0).gaps.usualStepS));
    details.put(
        "irregular_steps", drives.stream().mapToLong(drive -> drive.gaps.irregularSteps()).sum());
    details.put("repeated_times", rows.repeated.count());
    details.put("rows_out_of_order", rows.late.count());
    details.put("gaps", gapsS.getCount());
    details.put("longest_gap_s", Math.max(0, gapsS.getMax()));
    if (gapsS.getCount() > 0) {
      warnings.add(
          Text.format(
              "the recording has %d gap(s) of up to %.1f s, which are not driven; %s sets what a gap is",
              gapsS.getCount(), gapsS.getMax(), UserOption.MAX_STEP));
    }
  }

  /** A car's load often leaves the window, so that is worth a word only if it mostly does. */
  private void describeClamping(FileKind kind, Interval window) {
    boolean current = kind == FileKind.CURRENT;
    int points = Math.max(10, WINDOW_CHECK_POINTS / drives.size());
    double share =
        demands().stream()
            .flatMapToDouble(
                demand ->
                    IntStream.range(0, points)
                        .mapToDouble(point -> demand.demandAt(demand.durationS() * point / points)))
            .map(
                demandA ->
                    (current
                            ? window.contains(demandA)
                            : demandA > window.min() && demandA < window.max())
                        ? 0
                        : 1)
            .average()
            .orElseThrow();
    if (share > (current ? 0 : 0.5)) {
      warnings.add(
          Text.format(
                  "for %.1f %% of the time its demand is outside the window of %s to %s, and is clamped",
                  100 * share, Text.plain(window.min()), Text.plain(window.max()))
              + (current ? "" : "; check its unit, its sign and " + UserOption.FULL_POWER_W));
    }
  }
}
