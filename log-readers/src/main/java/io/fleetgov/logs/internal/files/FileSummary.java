package io.fleetgov.logs.internal.files;

import io.fleetgov.logs.internal.table.Column;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;

/**
 * What was understood of a file.
 *
 * @param columns those read, with their ranges in SI units
 * @param rows every row of data, the bad ones included
 * @param durationS from the earliest time to the latest, gaps included
 * @param details further figures of this kind of file, by names that carry their units
 */
public record FileSummary(
    FileKind kind,
    Map<Column, DoubleSummaryStatistics> columns,
    long rows,
    long badRows,
    double durationS,
    Map<String, Number> details,
    List<String> warnings) {

  /** To the microsecond, since a time counted from 1970 is no finer in a double. */
  static double elapsedS(double fromS, double toS) {
    return Math.abs(fromS) < 1e6 ? toS - fromS : Math.rint(1e6 * (toS - fromS)) / 1e6;
  }
}
