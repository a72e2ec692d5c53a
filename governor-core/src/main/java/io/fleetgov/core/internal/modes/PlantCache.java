package io.fleetgov.core.internal.modes;

import io.fleetgov.core.Plant;
import io.fleetgov.core.internal.plant.MeteredPlant;
import io.fleetgov.core.internal.robust.RobustPlant;
import io.fleetgov.core.internal.traits.PlantTraits;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.function.Function;

/**
 * Something that takes a while to work out, and is then kept for as long as its plant. All metered
 * and robust views of one plant share it, and making it is never metered. Thread-safe.
 */
public final class PlantCache<T> {
  /** The key that all instances of the plant with a proof share. */
  private static final Object PROVED = new Object();

  private final Function<Plant, T> maker;
  private final Map<Object, T> direct = new WeakHashMap<>();
  private final Map<Object, T> robust = new WeakHashMap<>();

  /** What {@code maker} returns must not refer to the plant, or neither would ever be collected. */
  public PlantCache(Function<Plant, T> maker) {
    this.maker = maker;
  }

  public synchronized T of(Plant governed) {
    Plant plant =
        MeteredPlant.unmetered(governed instanceof RobustPlant view ? view.measured() : governed);
    Object key = PlantTraits.hasProvedEarlyEnd(plant) ? PROVED : plant;
    return governed instanceof RobustPlant
        ? robust.computeIfAbsent(key, fresh -> maker.apply(new RobustPlant(plant)))
        : direct.computeIfAbsent(key, fresh -> maker.apply(plant));
  }
}
