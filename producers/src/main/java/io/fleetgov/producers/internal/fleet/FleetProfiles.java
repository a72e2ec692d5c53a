package io.fleetgov.producers.internal.fleet;

import io.fleetgov.core.Interval;
import io.fleetgov.core.internal.profile.DemandProfile;
import io.fleetgov.core.internal.profile.Driving;
import io.fleetgov.core.internal.profile.LoadFollowing;
import io.fleetgov.core.internal.profile.Profiles;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Gives each vehicle of a simulated fleet its own, endless demand. */
public final class FleetProfiles {
  /** Generated driving starts over after this long. */
  private static final double GENERATED_S = 1800;

  private FleetProfiles() {}

  /** City, highway and step driving in turn, each vehicle from a seed of its own. */
  public static List<DemandProfile> generated(
      int vehicles, long seed, LoadFollowing rule, Interval window) {
    return generated(vehicles, seed, rule, window, 1);
  }

  /** The same, so many times slower. */
  public static List<DemandProfile> generated(
      int vehicles, long seed, LoadFollowing rule, Interval window, double slowness) {
    SplittableRandom seeds = new SplittableRandom(seed);
    Driving[] kinds = Driving.values();
    return IntStream.range(0, vehicles)
        .mapToObj(
            i -> kinds[i % kinds.length].generate(seeds.nextLong(), GENERATED_S, rule, window))
        .map(profile -> Profiles.slowed(profile, slowness).repeatedFrom(0))
        .toList();
  }

  /** The files in turn. Vehicles that share one start at points spread evenly over it. */
  public static List<DemandProfile> sharing(int vehicles, List<DemandProfile> files) {
    List<DemandProfile> profiles = new ArrayList<>();
    for (int vehicle = 0; vehicle < vehicles; vehicle++) {
      int file = vehicle % files.size();
      int sharers = (vehicles - file + files.size() - 1) / files.size();
      int place = vehicle / files.size();
      profiles.add(files.get(file).repeatedFrom(files.get(file).durationS() * place / sharers));
    }
    return profiles;
  }
}
