package io.fleetgov.logs.internal.table;

import io.fleetgov.core.Interval;
import io.fleetgov.core.Plant;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.Text;
import io.fleetgov.core.internal.traits.PlantTraits;
import io.fleetgov.core.internal.traits.Sensor;
import io.fleetgov.schemas.internal.BadInputException;
import io.fleetgov.schemas.internal.UserOption;
import java.nio.charset.Charset;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the user says about a file where the file itself does not.
 *
 * @param noises sensors' standard deviations, in SI units
 * @param vehicleId the only one whose rows are read
 * @param maxStepS a longer step in time is a gap
 */
public record ReadOptions(
    Plant plant,
    List<Role> states,
    Map<Role, String> columns,
    Map<Role, Unit> units,
    Map<Role, Double> noises,
    @Nullable DecimalMark decimalMark,
    @Nullable DateOrder dateOrder,
    @Nullable Charset charset,
    @Nullable String sheet,
    @Nullable String vehicleId,
    @Nullable Double maxStepS) {

  public static final String COLUMN = "column.";
  public static final String UNIT = "unit.";
  public static final String NOISE = "noise.";

  private static final Interval ROAD_SPEEDS_M_S = new Interval(0, 70);

  private static final Pattern NUMBER_AND_UNIT =
      Pattern.compile("((?:\\d{1,12}(?:\\.\\d+)?|\\.\\d+)(?:[eE][-+]?\\d)?) ?(\\p{L}.*|)");

  /** The other settings, as a mapping file names them. */
  private static final List<String> KEYS =
      List.of("decimal", "dates", "encoding", "sheet", "vehicle", "max-step");

  /** From settings such as {@code column.speed}, {@code unit.speed} and {@code decimal}. */
  public static ReadOptions parse(Map<String, String> settings, Plant plant) {
    PlantSpec spec = plant.spec();
    List<Role> states = Role.statesOf(plant);
    List<Role> roles = Stream.of(Role.COMMON, states, Role.OF_MAP).flatMap(List::stream).toList();
    Map<Role, Double> noises = new LinkedHashMap<>();
    Map<Role, String> columns = new LinkedHashMap<>();
    Map<Role, Unit> units = new LinkedHashMap<>();
    settings.forEach(
        (key, value) -> {
          if (key.startsWith(COLUMN)) {
            columns.put(role(key.substring(COLUMN.length()), roles), value);
          } else if (key.startsWith(UNIT)) {
            Role role = role(key.substring(UNIT.length()), roles);
            boolean own = isOwn(role, spec) && value.equalsIgnoreCase(spec.commandUnit());
            units.put(role, own ? Unit.AS_NAMED : unit(role, value));
          } else if (key.startsWith(NOISE)) {
            Role role = role(key.substring(NOISE.length()), sensorRoles(plant, states));
            noises.put(role, noise(role, value));
          } else if (!KEYS.contains(key)) {
            throw new BadInputException(
                Text.quote(key)
                    + " is no setting; there are column.ROLE, unit.ROLE, noise.ROLE, "
                    + String.join(", ", KEYS));
          }
        });
    return new ReadOptions(
        plant,
        states,
        columns,
        units,
        noises,
        setting(
            settings.get("decimal"),
            UserOption.DECIMAL,
            "point or comma",
            text -> DecimalMark.valueOf(constantName(text))),
        setting(
            settings.get("dates"),
            UserOption.DATES,
            "day-first or month-first",
            text -> DateOrder.valueOf(constantName(text))),
        setting(
            settings.get("encoding"),
            UserOption.ENCODING,
            "a name such as UTF-8, windows-1251 or Shift_JIS",
            Charset::forName),
        settings.get("sheet"),
        settings.get("vehicle"),
        setting(
            settings.get("max-step"),
            UserOption.MAX_STEP,
            "a number of seconds above 0",
            ReadOptions::positive));
  }

  /** Those of some settings that are about a compressor's map, or else those about other tables. */
  public static Map<String, String> select(Map<String, String> settings, boolean forMap) {
    Map<String, String> selected = new LinkedHashMap<>(settings);
    selected
        .keySet()
        .removeIf(
            key ->
                forMap
                    ? !key.contains(".map_")
                        && !List.of("decimal", "encoding", "sheet").contains(key)
                    : key.contains(".map_"));
    return selected;
  }

  /** The role of a sensor's column. */
  public Role roleOf(Sensor sensor) {
    return sensor.isState() ? states.get(sensor.state()) : Role.known(sensor.role());
  }

  private static List<Role> sensorRoles(Plant plant, List<Role> states) {
    return Stream.concat(
            states.stream(),
            PlantTraits.of(plant).signals().stream().map(signal -> Role.known(signal.role())))
        .toList();
  }

  private static double noise(Role role, String text) {
    Matcher parts = NUMBER_AND_UNIT.matcher(text.strip());
    Optional<Unit> unit = parts.matches() ? role.unit(parts.group(2)) : Optional.empty();
    if (unit.isEmpty()) {
      throw new BadInputException(
          Text.format(
              "the noise of %s must be a number and its unit, as in 0.5%s, not %s",
              role, role.units().get(0).symbol(), Text.quote(text)));
    }
    // A deviation counts from no ambient pressure.
    return unit.get().toSi(Double.parseDouble(parts.group(1)), 0);
  }

  /** The values that a role has in normal use, where that is known. */
  Optional<Interval> expected(Role role) {
    if (role.isCommand() || role == Role.CURRENT) {
      return Optional.of(plant.spec().window());
    } else if (states.contains(role)) {
      return Optional.of(plant.spec().states().get(states.indexOf(role)).envelope());
    } else if (role == Role.SPEED) {
      return Optional.of(ROAD_SPEEDS_M_S);
    } else if (role == Role.POWER) {
      return Optional.empty();
    }
    return PlantTraits.of(plant).signals().stream()
        .filter(signal -> signal.role().equals(role.key()))
        .map(Sensor::range)
        .findFirst()
        .or(() -> Optional.of(new Interval(-Float.MAX_VALUE, Float.MAX_VALUE)));
  }

  /** What gauge pressures count from. */
  public double ambientPa() {
    return PlantTraits.of(plant).ambientPa();
  }

  /** Whether a role is a command of a plant that is not commanded in amperes. */
  boolean hasOwnUnit(Role role) {
    return isOwn(role, plant.spec());
  }

  private static boolean isOwn(Role role, PlantSpec plant) {
    return !plant.commandUnit().equals(Unit.AMPERE.symbol()) && role.isCommand();
  }

  private static <T> @Nullable T setting(
      @Nullable String text, UserOption option, String expected, Function<String, T> parser) {
    try {
      return text == null ? null : parser.apply(text);
    } catch (IllegalArgumentException e) {
      throw new BadInputException(
          option + " must be " + expected + ", not " + Text.quote(String.valueOf(text)), e);
    }
  }

  private static String constantName(String text) {
    return text.toUpperCase(Locale.ROOT).replace('-', '_');
  }

  private static double positive(String text) {
    double value = Double.parseDouble(text);
    if (!(value > 0)) {
      throw new IllegalArgumentException(text);
    }
    return value;
  }

  private static Role role(String name, List<Role> roles) {
    return roles.stream()
        .filter(role -> role.key().equalsIgnoreCase(name))
        .findFirst()
        .orElseThrow(
            () -> new BadInputException(Text.quote(name) + " is no role; the roles are " + roles));
  }

  private static Unit unit(Role role, String spelling) {
    String remedy = role.units().isEmpty() ? ", which is text" : "; use " + role.unitSetting();
    return role.unit(spelling)
        .orElseThrow(
            () ->
                new BadInputException(
                    Text.quote(spelling) + " is no unit of " + role.key() + remedy));
  }
}
