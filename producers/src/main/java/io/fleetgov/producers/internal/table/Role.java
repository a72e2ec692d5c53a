package io.fleetgov.producers.internal.table;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;

/** What a column can mean, with the names that it is known by and the units that it may have. */
@SuppressWarnings("ImmutableEnumChecker") // The lists are immutable.
public enum Role {
  VEHICLE("vehicle vehicleid"),
  TIME(
      "time t testtime elapsed elapsedtime timestamp datetime",
      Unit.SECOND,
      Unit.MILLISECOND,
      Unit.MINUTE,
      Unit.HOUR),
  SPEED(
      "speed velocity v targetspeed vehiclespeed",
      Unit.METRE_PER_SECOND,
      Unit.KILOMETRE_PER_HOUR,
      Unit.MILE_PER_HOUR),
  GRADE("grade cycgrade roadgrade slope gradient", Unit.FRACTION, Unit.PER_CENT),
  POWER("power p load powerdemand demand", Unit.WATT, Unit.KILOWATT),
  CURRENT("current i stackcurrent ist", Unit.AMPERE),
  DEMAND("demand currentdemand demandcurrent idemand requestedcurrent", Unit.AMPERE),
  PREVIOUS("previous previouscurrent previouscommand vprev", Unit.AMPERE),
  COMMAND("command appliedcurrent applied", Unit.AMPERE),
  P_CA("pca cathodepressure", Unit.PASCAL, Unit.KILOPASCAL, Unit.MILLIBAR, Unit.BAR),
  OMEGA_CP("omegacp omega compressorspeed", Unit.RADIAN_PER_SECOND, Unit.RPM, Unit.KILO_RPM),
  P_SM(
      "psm supplymanifoldpressure manifoldpressure",
      Unit.PASCAL,
      Unit.KILOPASCAL,
      Unit.MILLIBAR,
      Unit.BAR),
  INTEGRATOR("integrator", Unit.KILOGRAM);

  /** The air path's state, in the plant's order. */
  public static final List<Role> STATE = List.of(P_CA, OMEGA_CP, P_SM, INTEGRATOR);

  private final List<String> compactNames;
  private final List<Unit> units;

  Role(String compactNames, Unit... units) {
    this.compactNames = List.of(compactNames.split(" "));
    this.units = List.of(units);
  }

  /** As written in {@code --column ROLE=NAME}. */
  public String flagName() {
    return name().toLowerCase(Locale.ROOT);
  }

  List<String> compactNames() {
    return compactNames;
  }

  Optional<Unit> unit(String spelling) {
    return units.stream().filter(unit -> unit.isSpelled(spelling)).findFirst();
  }

  /** Such as {@code --unit power=W|kW}. */
  String unitFlag() {
    return "--unit "
        + flagName()
        + "="
        + units.stream().map(Unit::symbol).collect(Collectors.joining("|"));
  }
}
