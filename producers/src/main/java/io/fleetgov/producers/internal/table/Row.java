package io.fleetgov.producers.internal.table;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One row's values in SI units. A value that is missing or unreadable is NaN, never 0, and {@link
 * #problem()} then says why.
 */
public final class Row {
  private final long line;
  private final Map<Role, Double> values;
  private final String vehicleId;
  private final @Nullable String problem;

  Row(long line, Map<Role, Double> values, String vehicleId, @Nullable String problem) {
    this.line = line;
    this.values = values;
    this.vehicleId = vehicleId;
    this.problem = problem;
  }

  public long line() {
    return line;
  }

  /** NaN too for a role that was not read. */
  public double value(Role role) {
    return values.getOrDefault(role, Double.NaN);
  }

  /** "" if no vehicle column was read. */
  public String vehicleId() {
    return vehicleId;
  }

  public @Nullable String problem() {
    return problem;
  }

  public boolean hasSameValuesAs(Row other) {
    return values.equals(other.values);
  }
}
