package io.fleetgov.logs.internal.files;

import io.fleetgov.core.Interval;
import io.fleetgov.core.internal.Text;
import io.fleetgov.logs.internal.table.Column;
import io.fleetgov.logs.internal.table.Role;
import io.fleetgov.logs.internal.table.Row;
import io.fleetgov.logs.internal.table.Unit;
import io.fleetgov.schemas.internal.UserOption;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;

/** Notices a state whose values make sense only in another unit than its column claims. */
final class UnitCheck {
  /** A stack that is switched off has about the ambient pressure, which no unit is judged by. */
  private static final double AT_REST_SHARE = 0.1;

  private final Column column;
  private final Unit unit;
  private final Interval envelope;
  private final double ambientPa;
  private final List<Unit> units;
  private final long[] inside;
  private long judged;

  UnitCheck(Column column, Interval envelope, double ambientPa) {
    this.column = column;
    this.envelope = envelope;
    this.ambientPa = ambientPa;
    unit = Objects.requireNonNull(column.unit());
    units = column.role().units();
    inside = new long[units.size()];
  }

  void take(Row row) {
    double value = row.value(column.role());
    double written = unit.fromSi(value, ambientPa);
    if (written != 0
        && !(column.role().isPressure() && Math.abs(value / ambientPa - 1) < AT_REST_SHARE)) {
      judged++;
      for (int i = 0; i < inside.length; i++) {
        inside[i] += envelope.contains(units.get(i).toSi(written, ambientPa)) ? 1 : 0;
      }
    }
  }

  /** Many values are outside the envelope, and nearly all would be inside in some other unit. */
  Optional<String> doubt() {
    long outside = judged - inside[units.indexOf(unit)];
    // Gauge pressures that are taken for absolute ones stay inside at a high load.
    boolean many = 2 * outside > judged || (outside >= 20 && 10 * outside >= judged);
    List<Unit> fittingUnits =
        IntStream.range(0, inside.length)
            .filter(i -> many && inside[i] >= 0.95 * judged)
            .mapToObj(units::get)
            .toList();
    List<String> fitting = fittingUnits.stream().map(Unit::symbol).toList();
    if (fitting.isEmpty()) {
      return Optional.empty();
    }
    return Optional.of(
        Text.format(
                "column %s: in %s, %d of %d values are outside the plant's range, and they make sense in %s",
                Text.quote(column.heading()),
                unit.symbol(),
                outside,
                judged,
                String.join(" or ", fitting))
            + (fittingUnits.stream().anyMatch(Unit::isGauge) ? " (g is gauge)" : "")
            + "; say which with "
            + UserOption.UNIT
            + " "
            + column.role()
            + "="
            + String.join("|", fitting)
            + "|"
            + unit.symbol());
  }

  Role role() {
    return column.role();
  }
}
