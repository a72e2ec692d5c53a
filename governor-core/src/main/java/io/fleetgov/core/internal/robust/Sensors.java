package io.fleetgov.core.internal.robust;

import io.fleetgov.core.Plant;
import io.fleetgov.core.StateVariable;
import io.fleetgov.core.internal.Text;
import io.fleetgov.core.internal.traits.PlantTraits;
import io.fleetgov.core.internal.traits.Sensor;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The sensors that a vehicle has. An array of readings is in their order.
 *
 * @param isTelemetry whether the readings are the plant's state at each of its steps, as a
 *     telemetry frame has it
 */
public record Sensors(List<Sensor> list, boolean isTelemetry) {
  public Sensors {
    list = List.copyOf(list);
  }

  /** One for each state, with the noise that the plant states. */
  public static Sensors ofState(Plant plant) {
    List<String> roles = PlantTraits.of(plant).stateRoles();
    List<Sensor> list = new ArrayList<>();
    for (StateVariable state : plant.spec().states()) {
      int i = list.size();
      double noise = plant.uncertainty().map(stated -> stated.sensorNoise().get(i)).orElse(0.0);
      String role = roles.isEmpty() ? state.name() : roles.get(i);
      list.add(new Sensor(state.name(), role, state.envelope(), noise, i, null));
    }
    return new Sensors(list, true);
  }

  /** Those of the states, and then those of the plant's signals. */
  public static List<Sensor> possible(Plant plant) {
    return Stream.concat(ofState(plant).list.stream(), PlantTraits.of(plant).signals().stream())
        .toList();
  }

  /**
   * By their names or roles.
   *
   * @throws IllegalArgumentException if one is unknown or repeated, or if they are too few
   */
  public static Sensors named(Plant plant, List<String> names) {
    List<Sensor> list = names.stream().map(name -> find(plant, name)).toList();
    if (list.stream().map(Sensor::name).distinct().count() < list.size()) {
      throw new IllegalArgumentException("a sensor is named twice in " + Text.quoteAll(names));
    }
    Optional<String> lacking = lacking(plant, list);
    if (lacking.isPresent()) {
      throw new IllegalArgumentException(
          "the sensors " + names + " cannot show the constraints; add " + lacking.get());
    }
    return new Sensors(list, false);
  }

  /** What to add, if these cannot show the plant's constraints. */
  public static Optional<String> lacking(Plant plant, List<Sensor> list) {
    Set<String> roles = list.stream().map(Sensor::role).collect(Collectors.toSet());
    return list.stream().filter(Sensor::isState).count() == plant.spec().stateCount()
        ? Optional.empty()
        : PlantTraits.of(plant).lackingSensor(roles);
  }

  public int size() {
    return list.size();
  }

  public Sensor get(int index) {
    return list.get(index);
  }

  public List<String> names() {
    return list.stream().map(Sensor::name).toList();
  }

  /** With another standard deviation for each, by its index. */
  public Sensors withNoise(IntToDoubleFunction noise) {
    return new Sensors(
        IntStream.range(0, size()).mapToObj(i -> get(i).withNoise(noise.applyAsDouble(i))).toList(),
        isTelemetry);
  }

  /** The same sensors, with the same noise, on a plant with other parameters. */
  public Sensors on(Plant plant) {
    return new Sensors(
        list.stream().map(own -> find(plant, own.name()).withNoise(own.noise())).toList(),
        isTelemetry);
  }

  /** Writes the readings of states into a state, and leaves the rest of it. */
  public void overwrite(double[] state, double[] readings) {
    for (int i = 0; i < readings.length; i++) {
      if (get(i).isState()) {
        state[get(i).state()] = readings[i];
      }
    }
  }

  public boolean areInRange(double[] readings) {
    for (int i = 0; i < size(); i++) {
      if (!get(i).range().contains(readings[i])) {
        return false;
      }
    }
    return true;
  }

  private static Sensor find(Plant plant, String name) {
    List<Sensor> possible = possible(plant);
    String wanted = name.strip().toLowerCase(Locale.ROOT);
    return possible.stream()
        .filter(
            each -> each.name().equalsIgnoreCase(wanted) || each.role().equalsIgnoreCase(wanted))
        .findFirst()
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    Text.quote(name)
                        + " is no sensor; there are "
                        + possible.stream().map(Sensor::name).collect(Collectors.joining(", "))));
  }
}
