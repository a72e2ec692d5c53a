package io.fleetgov.logs.internal.files;

import io.fleetgov.logs.internal.table.Role;
import io.fleetgov.logs.internal.table.Table;
import java.util.stream.Stream;

/** What a table describes. */
public enum FileKind {
  SPEED,
  POWER,
  CURRENT,
  TELEMETRY;

  /** A table with any of the plant's states is a log, unless the user chose a profile's column. */
  public static boolean isLog(Table table) {
    return hasStates(table)
        && Stream.of(Role.SPEED, Role.POWER).noneMatch(table::isChosen)
        && (!table.isChosen(Role.CURRENT) || table.has(Role.DEMAND));
  }

  static boolean hasStates(Table table) {
    // A car's own "manifold pressure", among its OBD readings, does not make a log.
    return table.options().states().stream()
        .anyMatch(table.has(Role.DEMAND) ? table::has : table::hasPlainly);
  }
}
