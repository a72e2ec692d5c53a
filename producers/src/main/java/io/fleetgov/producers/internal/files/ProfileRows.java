package io.fleetgov.producers.internal.files;

import io.fleetgov.core.internal.Text;
import io.fleetgov.producers.internal.table.Column;
import io.fleetgov.producers.internal.table.Role;
import io.fleetgov.producers.internal.table.Row;
import io.fleetgov.producers.internal.table.Table;
import java.util.ArrayList;
import java.util.List;

/** A profile's usable rows, at increasing times. */
final class ProfileRows {
  static final int MAX_ROWS = 2_000_000;

  private static final double STEP_WIDTH_S = 1e-5;

  final double[] timesS;
  final double[] values;

  /** Zeros if no grade column was read. */
  final double[] grades;

  final Findings bad = new Findings();
  final Findings repeated = new Findings();
  long rowsRead;

  private final Table table;
  private final List<double[]> kept = new ArrayList<>();
  private String vehicleId = "";

  ProfileRows(Table table, List<Column> columns, Role valueRole) {
    this.table = table;
    table.forEachRow(columns, row -> take(row, valueRole));
    if (kept.size() < 2 || bad.count() > rowsRead / 2) {
      throw table.error(
          Text.format("only %d of its %d rows can be used", kept.size(), rowsRead)
              + bad.describe().stream()
                  .findFirst()
                  .map(first -> "; " + first)
                  .orElse(", and a profile needs two"));
    }
    timesS = kept.stream().mapToDouble(row -> row[0]).toArray();
    values = kept.stream().mapToDouble(row -> row[1]).toArray();
    grades = kept.stream().mapToDouble(row -> row[2]).toArray();
  }

  /**
   * People write a step as the same time twice, so the old value must hold until just before it.
   */
  private void makeWayFor(double newValue) {
    double[] old = kept.remove(kept.size() - 1);
    old[0] -= STEP_WIDTH_S;
    if (old[1] != newValue && !kept.isEmpty() && kept.get(kept.size() - 1)[0] < old[0]) {
      kept.add(old);
    }
  }

  private void take(Row row, Role valueRole) {
    if (++rowsRead > MAX_ROWS) {
      throw table.error("a profile may have at most " + MAX_ROWS + " rows; cut it or thin it out");
    }
    if (row.problem() != null) {
      bad.add(row.line(), row.problem() + ", so the row is skipped");
      return;
    }
    double timeS = row.value(Role.TIME);
    if (!kept.isEmpty()) {
      double lastS = kept.get(kept.size() - 1)[0];
      if (!row.vehicleId().equals(vehicleId)) {
        throw table.error(row.line(), "a second vehicle begins; a profile is one vehicle's");
      } else if (timeS < lastS) {
        throw table.error(
            row.line(),
            "time goes back from " + lastS + " s to " + timeS + " s; sort or split the file");
      } else if (timeS == lastS) {
        repeated.add(row.line(), "the time repeats, and the later row holds from then on");
        makeWayFor(row.value(valueRole));
      }
    }
    vehicleId = row.vehicleId();
    double grade = row.value(Role.GRADE);
    kept.add(new double[] {timeS, row.value(valueRole), Double.isNaN(grade) ? 0 : grade});
  }
}
