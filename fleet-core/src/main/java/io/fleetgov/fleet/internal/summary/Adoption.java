package io.fleetgov.fleet.internal.summary;

import io.fleetgov.avro.Release;
import io.fleetgov.fleet.internal.release.Lineup;
import io.fleetgov.fleet.internal.release.Releases;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Which model vehicles run, by the releases that they report. */
public final class Adoption {
  /** Stands for the model of a release that is not known, or not trusted. */
  public static final long UNKNOWN = -1;

  private final Map<Long, Release> known;

  public Adoption(List<Release> releases) {
    known =
        Stream.concat(Stream.of(Releases.none()), releases.stream())
            .collect(Collectors.toMap(Release::getNumber, release -> release));
  }

  public long versionOf(String vehicleId, long release) {
    return versionOf(Lineup.canaryRank(vehicleId), release);
  }

  /** The same, from the vehicle's {@link Lineup#canaryRank}. */
  long versionOf(double canaryRank, long release) {
    Release found = known.get(release);
    return found == null ? UNKNOWN : Releases.versionFor(found, canaryRank);
  }

  /** The ids of the vehicles that run each model, in order. */
  public SortedMap<Long, List<String>> vehiclesByVersion(Map<String, Sighting> vehicles) {
    SortedMap<Long, List<String>> running = new TreeMap<>();
    new TreeMap<>(vehicles)
        .forEach(
            (id, seen) ->
                running
                    .computeIfAbsent(versionOf(id, seen.release()), fresh -> new ArrayList<>())
                    .add(id));
    return running;
  }
}
