package io.fleetgov.logs.internal.table;

import io.fleetgov.core.Plant;
import io.fleetgov.core.internal.traits.PlantTraits;
import io.fleetgov.schemas.internal.UserOption;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What a column can mean, with the names that it is known by and the units that it may have. */
public final class Role {
  public static final Role VEHICLE =
      new Role("vehicle", "vehicle vehicleid; vin vehiclename car carid truck truckid busid");
  public static final Role TIME =
      new Role(
          "time",
          "time t testtime elapsed elapsedtime timestamp datetime; ts epoch epochtime unix unixtime unixtimestamp utc timeutc timestamputc clock clocktime timeofday date timestamps tout xvalue",
          Unit.SECOND,
          Unit.MILLISECOND,
          Unit.MINUTE,
          Unit.HOUR,
          Unit.MICROSECOND,
          Unit.NANOSECOND,
          Unit.DAY);

  /** Beside a time that is a clock reading. */
  public static final Role DATE = new Role("date", "date");

  public static final Role SPEED =
      new Role(
          "speed",
          "speed velocity v targetspeed vehiclespeed",
          Unit.METRE_PER_SECOND,
          Unit.KILOMETRE_PER_HOUR,
          Unit.MILE_PER_HOUR,
          Unit.KNOT);
  public static final Role GRADE =
      new Role(
          "grade",
          "grade cycgrade roadgrade slope gradient; roadslope roadgradient incline",
          Unit.FRACTION,
          Unit.PER_CENT,
          Unit.DEGREE);
  public static final Role POWER =
      new Role(
          "power", "power p load powerdemand demand", Unit.WATT, Unit.KILOWATT, Unit.HORSEPOWER);
  public static final Role CURRENT =
      new Role("current", "current i stackcurrent ist; istack", Unit.AMPERE);
  public static final Role DEMAND =
      new Role(
          "demand",
          "demand currentdemand demandcurrent idemand requestedcurrent; currentrequest irequest demandedcurrent",
          Unit.AMPERE);
  public static final Role PREVIOUS =
      new Role("previous", "previous previouscurrent previouscommand vprev", Unit.AMPERE);
  public static final Role COMMAND =
      new Role("command", "command appliedcurrent applied", Unit.AMPERE);
  public static final Role LABEL = new Role("label", "label", Unit.AMPERE);

  /** As {@code evaluate} writes it. */
  public static final Role STATE_SOURCE = new Role("state_source", "statesource");

  /** As an export writes it. */
  public static final Role TRIP = new Role("trip", "tripid");

  // The columns of a compressor's map. They are apart from a log's, as one command reads both.
  public static final Role MAP_SPEED =
      rotation(
          "map_speed", "speed correctedspeed shaftspeed compressorspeed omegacp omega n nc ncorr");
  public static final Role MAP_FLOW =
      flow(
          "map_flow", "flow massflow correctedflow correctedmassflow airflow airmassflow mdot wcp");
  public static final Role MAP_RATIO =
      new Role("map_ratio", "pressureratio totalpressureratio ratio pr prc pi", Unit.AS_NAMED);

  /** Its text says "surge" or "choke" at a point of those lines. */
  public static final Role MAP_LINE =
      new Role("map_line", "line limit mark marker note notes point type remark comment");

  static final List<Role> OF_MAP = List.of(MAP_SPEED, MAP_FLOW, MAP_RATIO, MAP_LINE);

  /** Those that a user can name with any plant. */
  static final List<Role> COMMON =
      List.of(
          VEHICLE,
          TIME,
          DATE,
          SPEED,
          GRADE,
          POWER,
          CURRENT,
          DEMAND,
          PREVIOUS,
          COMMAND,
          LABEL,
          new Role("v_cm", "vcm motorvoltage compressorvoltage compressormotorvoltage", Unit.VOLT),
          flow("air_flow", "airflow airmassflow massairflow maf compressorflow wcp"));

  /** Those that a plant can give its states. */
  private static final List<Role> OF_STATES =
      List.of(
          pressure("p_ca", "pca cathodepressure"),
          rotation("omega_cp", "omegacp omega compressorspeed"),
          pressure("p_sm", "psm supplymanifoldpressure manifoldpressure"),
          new Role("integrator", "integrator", Unit.KILOGRAM));

  /** Those by which headings and units are recognised. */
  static final List<Role> KNOWN = Stream.concat(COMMON.stream(), OF_STATES.stream()).toList();

  private final String key;
  private final List<String> compactNames;
  private final List<String> usualNames;
  private final List<Unit> units;

  /** The names after a semicolon count only in a table that has none of those before it. */
  private Role(String key, String names, Unit... units) {
    this.key = key;
    compactNames = List.of(names.split(";? "));
    usualNames = List.of(names.replaceFirst(";.*", "").split(" "));
    this.units = List.of(units);
  }

  private static Role rotation(String key, String compactNames) {
    return new Role(key, compactNames, Unit.RADIAN_PER_SECOND, Unit.RPM, Unit.KILO_RPM);
  }

  private static Role flow(String key, String compactNames) {
    return new Role(
        key,
        compactNames,
        Unit.KILOGRAM_PER_SECOND,
        Unit.GRAM_PER_SECOND,
        Unit.KILOGRAM_PER_MINUTE,
        Unit.KILOGRAM_PER_HOUR,
        Unit.POUND_PER_MINUTE);
  }

  private static Role pressure(String key, String compactNames) {
    return new Role(
        key,
        compactNames,
        Unit.PASCAL,
        Unit.KILOPASCAL,
        Unit.MILLIBAR,
        Unit.BAR,
        Unit.PSI,
        Unit.MEGAPASCAL,
        Unit.PASCAL_GAUGE,
        Unit.KILOPASCAL_GAUGE,
        Unit.MILLIBAR_GAUGE,
        Unit.BAR_GAUGE,
        Unit.PSI_GAUGE,
        Unit.MEGAPASCAL_GAUGE);
  }

  /** A plant that gives its states no roles has them go by their names, which include units. */
  static List<Role> statesOf(Plant plant) {
    List<String> keys = PlantTraits.of(plant).stateRoles();
    return keys.isEmpty()
        ? plant.spec().stateNames().stream()
            .map(name -> new Role(name, Heading.compact(name), Unit.AS_NAMED))
            .toList()
        : keys.stream().map(Role::known).toList();
  }

  /** The role that a plant asks for by its key. */
  public static Role known(String key) {
    return KNOWN.stream()
        .filter(role -> role.key.equals(key))
        .findFirst()
        .orElseThrow(() -> new IllegalArgumentException("there is no role " + key));
  }

  /** As written in the settings {@code column.ROLE} and {@code unit.ROLE}. */
  public String key() {
    return key;
  }

  List<String> compactNames() {
    return compactNames;
  }

  List<String> usualNames() {
    return usualNames;
  }

  /** The SI unit first. A role whose cells are text has none. */
  public List<Unit> units() {
    return units;
  }

  boolean isCommand() {
    return this == DEMAND || this == PREVIOUS || this == COMMAND || this == LABEL;
  }

  public boolean isPressure() {
    return units.contains(Unit.PASCAL);
  }

  Optional<Unit> unit(String spelling) {
    String compact = Heading.compact(spelling);
    // "m/s" is no "ms".
    return units.stream()
        .filter(
            unit ->
                unit.isSpelled(compact) && !(unit == Unit.MILLISECOND && spelling.contains("/")))
        .findFirst();
  }

  /** How to give its unit: the option, and then such as {@code power=W|kW}. */
  String unitSetting() {
    return UserOption.UNIT
        + " "
        + key
        + "="
        + units.stream().map(Unit::symbol).collect(Collectors.joining("|"));
  }

  @Override
  public String toString() {
    return key;
  }
}
