package io.fleetgov.producers.internal.table;

import io.fleetgov.core.internal.BadInputException;
import io.fleetgov.core.internal.Text;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What the user says about a file where the file itself does not. */
public record ReadOptions(
    Map<Role, String> columns, Map<Role, Unit> units, @Nullable DecimalMark decimalMark) {
  public static final ReadOptions NONE = new ReadOptions(Map.of(), Map.of(), null);

  /** From the texts of {@code --column} and {@code --unit}. */
  public static ReadOptions parse(
      Map<String, String> columns, Map<String, String> units, @Nullable DecimalMark decimalMark) {
    Map<Role, String> columnsByRole = new EnumMap<>(Role.class);
    columns.forEach((role, name) -> columnsByRole.put(role(role), name));
    Map<Role, Unit> unitsByRole = new EnumMap<>(Role.class);
    units.forEach((role, unit) -> unitsByRole.put(role(role), unit(role(role), unit)));
    return new ReadOptions(columnsByRole, unitsByRole, decimalMark);
  }

  private static Role role(String name) {
    for (Role role : Role.values()) {
      if (role.flagName().equalsIgnoreCase(name)) {
        return role;
      }
    }
    throw new BadInputException(
        Text.quote(name)
            + " is no role; the roles are "
            + Arrays.stream(Role.values()).map(Role::flagName).toList());
  }

  private static Unit unit(Role role, String spelling) {
    return role.unit(spelling)
        .orElseThrow(
            () ->
                new BadInputException(
                    Text.quote(spelling)
                        + " is no unit of "
                        + role.flagName()
                        + "; use "
                        + role.unitFlag()));
  }
}
