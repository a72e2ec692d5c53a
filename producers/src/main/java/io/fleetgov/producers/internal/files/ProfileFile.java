package io.fleetgov.producers.internal.files;

import io.fleetgov.core.Interval;
import io.fleetgov.core.internal.Text;
import io.fleetgov.core.internal.profile.DemandProfile;
import io.fleetgov.core.internal.profile.LoadFollowing;
import io.fleetgov.core.internal.profile.Profiles;
import io.fleetgov.core.internal.profile.Trace;
import io.fleetgov.producers.internal.table.Column;
import io.fleetgov.producers.internal.table.Role;
import io.fleetgov.producers.internal.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A table of speed, power or current over time, read as a demand. */
public final class ProfileFile {
  /** About 11 days. A longer profile most likely has its time in the wrong unit. */
  public static final double MAX_DURATION_S = 1e6;

  private static final double MAX_SPEED_M_S = 150;

  /** Steeper than any road, so a larger grade is in per cent. */
  private static final double MAX_GRADE = 0.45;

  private static final int WINDOW_CHECK_POINTS = 1000;

  private final Table table;
  private final ProfileRows rows;
  private final DemandProfile demand;
  private final FileSummary summary;
  private final Map<String, Number> details = new LinkedHashMap<>();
  private final List<String> warnings = new ArrayList<>();

  public ProfileFile(Table table, LoadFollowing rule, Interval window) {
    this.table = table;
    Role role = valueRole(table);
    List<Column> columns = new ArrayList<>(List.of(table.require(Role.TIME), table.require(role)));
    if (role == Role.SPEED) {
      table.optional(Role.GRADE).ifPresent(columns::add);
    }
    table.optional(Role.VEHICLE).ifPresent(columns::add);
    rows = new ProfileRows(table, columns, role);
    warnings.addAll(table.warnings());
    warnings.addAll(rows.bad.describe());
    warnings.addAll(rows.repeated.describe());
    requireKnownTimeUnit(columns.get(0));

    FileKind kind =
        role == Role.SPEED
            ? FileKind.SPEED
            : role == Role.POWER ? FileKind.POWER : FileKind.CURRENT;
    demand =
        switch (kind) {
          case SPEED -> drive(rule, window);
          case POWER -> Profiles.ofPower(trace(rows.timesS, rows.values), rule, window);
          default -> current(window);
        };
    double durationS = rows.timesS[rows.timesS.length - 1] - rows.timesS[0];
    summary =
        new FileSummary(
            kind, columns, rows.rowsRead, rows.bad.count(), durationS, details, warnings);
  }

  public DemandProfile demand() {
    return demand;
  }

  public FileSummary summary() {
    return summary;
  }

  private static Role valueRole(Table table) {
    // Where a table has both, the current is what was drawn and the demand what was asked.
    Role amperes =
        table.has(Role.DEMAND) && !table.isChosen(Role.CURRENT) ? Role.DEMAND : Role.CURRENT;
    List<Role> present = Stream.of(Role.SPEED, Role.POWER, amperes).filter(table::has).toList();
    List<Role> chosen = present.stream().filter(table::isChosen).toList();
    List<Role> candidates = chosen.isEmpty() ? present : chosen;
    if (candidates.size() != 1) {
      throw table.error(
          (candidates.isEmpty() ? "no" : "more than one")
              + " speed, power or current column among "
              + table.describeHeadings()
              + "; choose one, as in --column speed=NAME --unit speed=km/h");
    }
    return candidates.get(0);
  }

  /** With no headings, only a count of 0, 1, 2 and so on is safely taken for seconds. */
  private void requireKnownTimeUnit(Column time) {
    if (!table.isHeaded() && time.unit() != null && !table.isUnitGiven(Role.TIME)) {
      if (IntStream.range(1, rows.timesS.length)
          .anyMatch(i -> rows.timesS[i] - rows.timesS[i - 1] != 1)) {
        throw table.error(
            "its time has no unit and does not count in ones; give --unit time=s|ms|min|h");
      }
      warnings.add("it has no headings; its time counts in ones and is read as seconds");
    }
  }

  private DemandProfile drive(LoadFollowing rule, Interval window) {
    Gaps gaps = new Gaps(rows.timesS);
    double distanceM = 0;
    for (int row = 0; row < rows.values.length; row++) {
      if (Math.abs(rows.values[row]) > MAX_SPEED_M_S) {
        throw table.error(
            Text.format("its speed reaches %.4g m/s; check --unit speed", rows.values[row]));
      }
      if (Math.abs(rows.grades[row]) > MAX_GRADE && !table.isUnitGiven(Role.GRADE)) {
        throw table.error(
            Text.format(
                "its grade reaches %.4g as a fraction; give --unit grade=%%|fraction",
                rows.grades[row]));
      }
      if (row > 0 && !gaps.precedes(row)) {
        distanceM += (rows.values[row - 1] + rows.values[row]) / 2 * gaps.stepBeforeS(row);
      }
    }
    double[] gapsS = gaps.lengthsS();
    details.put("distance_km", distanceM / 1000);
    details.put("gaps", gapsS.length);
    if (gapsS.length > 0) {
      warnings.add(
          Text.format(
              "the recording has %d gap(s) of up to %.1f s, which are not driven",
              gapsS.length, Arrays.stream(gapsS).max().orElseThrow()));
    }
    double[] timesS = gaps.closedTimesS();
    return Profiles.ofSpeed(trace(timesS, rows.values), trace(timesS, rows.grades), rule, window);
  }

  private DemandProfile current(Interval window) {
    DemandProfile profile = Profiles.ofCurrent(trace(rows.timesS, rows.values));
    long outside =
        IntStream.range(0, WINDOW_CHECK_POINTS)
            .mapToDouble(
                point -> profile.demandAt(profile.durationS() * point / WINDOW_CHECK_POINTS))
            .filter(demandA -> !window.contains(demandA))
            .count();
    if (outside > 0) {
      warnings.add(
          Text.format(
              "for %.1f %% of the time its demand is outside the window of %s to %s, and is clamped",
              100.0 * outside / WINDOW_CHECK_POINTS,
              Text.plain(window.min()),
              Text.plain(window.max())));
    }
    return profile;
  }

  private Trace trace(double[] timesS, double[] values) {
    double durationS = timesS[timesS.length - 1] - timesS[0];
    if (!(durationS <= MAX_DURATION_S)) {
      throw table.error(
          Text.format(
              "it lasts %.4g s, past the limit of %.0f s; check --unit time",
              durationS, MAX_DURATION_S));
    }
    try {
      return new Trace(timesS, values);
    } catch (IllegalArgumentException e) {
      throw table.error(e.getMessage() + ", once it is counted from the first row");
    }
  }
}
