package io.fleetgov.producers.internal.table;

import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.BadInputException;
import io.fleetgov.core.internal.Text;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the user says about a file where the file itself does not.
 *
 * @param states the plant's, in its order
 * @param commandUnit the plant's
 */
public record ReadOptions(
    Map<Role, String> columns,
    Map<Role, Unit> units,
    @Nullable DecimalMark decimalMark,
    List<Role> states,
    String commandUnit) {
  public static final ReadOptions NONE =
      new ReadOptions(Map.of(), Map.of(), null, Role.AIR_PATH, Unit.AMPERE.symbol());

  /** Whether a role is a command of a plant that is not commanded in amperes. */
  boolean hasOwnUnit(Role role) {
    return isOwn(role, commandUnit);
  }

  private static boolean isOwn(Role role, String commandUnit) {
    return !commandUnit.equals(Unit.AMPERE.symbol())
        && List.of(Role.DEMAND, Role.PREVIOUS, Role.COMMAND).contains(role);
  }

  /** From the texts of {@code --column} and {@code --unit}. */
  public static ReadOptions parse(
      Map<String, String> columns,
      Map<String, String> units,
      @Nullable DecimalMark decimalMark,
      PlantSpec plant) {
    List<Role> states = Role.statesOf(plant);
    List<Role> roles = Stream.concat(Role.COMMON.stream(), states.stream()).toList();
    Map<Role, String> columnsByRole = new LinkedHashMap<>();
    columns.forEach((role, name) -> columnsByRole.put(role(role, roles), name));
    Map<Role, Unit> unitsByRole = new LinkedHashMap<>();
    units.forEach(
        (name, unit) -> {
          Role role = role(name, roles);
          boolean own =
              isOwn(role, plant.commandUnit()) && unit.equalsIgnoreCase(plant.commandUnit());
          unitsByRole.put(role, own ? Unit.AS_NAMED : unit(role, unit));
        });
    return new ReadOptions(columnsByRole, unitsByRole, decimalMark, states, plant.commandUnit());
  }

  private static Role role(String name, List<Role> roles) {
    return roles.stream()
        .filter(role -> role.flagName().equalsIgnoreCase(name))
        .findFirst()
        .orElseThrow(
            () -> new BadInputException(Text.quote(name) + " is no role; the roles are " + roles));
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
