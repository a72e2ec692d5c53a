package io.fleetgov.app.internal.report;

import io.fleetgov.avro.DecisionFrame;
import io.fleetgov.avro.Release;
import io.fleetgov.fleet.internal.release.Releases;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Which release each vehicle says that it runs, and so which model. */
public final class Adoption {
  /** Stands for the model of a release that is not known, or not trusted. */
  public static final long UNKNOWN = -1;

  private record Sighting(long release, Instant at) {}

  private final Map<String, Sighting> latest = new TreeMap<>();
  private final Map<Long, Set<String>> everRan = new HashMap<>();
  private final Map<Instant, Map<String, Long>> byWindow = new TreeMap<>();

  /** Whether a frame says what its vehicle runs now. */
  public static boolean tells(DecisionFrame frame) {
    return !frame.getLate() && !frame.getSequence().isEmpty() && frame.getVehicleRelease() >= 0;
  }

  /** Takes a vehicle's latest word alone. */
  public void addLatest(String vehicleId, long release, Instant at) {
    latest.put(vehicleId, new Sighting(release, at));
  }

  void add(DecisionFrame frame, Instant at, Instant window) {
    if (!tells(frame)) {
      return;
    }
    String id = frame.getVehicleId();
    addLatest(id, frame.getVehicleRelease(), at);
    everRan.computeIfAbsent(frame.getVehicleRelease(), fresh -> new HashSet<>()).add(id);
    byWindow.computeIfAbsent(window, fresh -> new HashMap<>()).put(id, frame.getVehicleRelease());
  }

  /** The vehicles that have reported a release, and those among them that it put on its subject. */
  Figures of(Release release) {
    Set<String> ids = everRan.getOrDefault(release.getNumber(), Set.of());
    return new Figures()
        .with("vehicles", ids.size())
        .with(
            "on_subject",
            ids.stream()
                .filter(id -> Releases.versionFor(release, id) == Releases.subject(release))
                .count());
  }

  /** The ids of the vehicles whose latest frame ran each model. */
  Map<Long, List<String>> vehiclesByVersion(List<Release> releases) {
    Map<Long, Release> known = byNumber(releases);
    return latest.entrySet().stream()
        .collect(
            Collectors.groupingBy(
                seen -> version(known, seen.getValue().release, seen.getKey()),
                TreeMap::new,
                Collectors.mapping(Map.Entry::getKey, Collectors.toList())));
  }

  /** A row for each model. */
  List<Figures> now(List<Release> releases) {
    return vehiclesByVersion(releases).entrySet().stream()
        .map(
            model ->
                withVersion(new Figures(), model.getKey())
                    .with("vehicles", model.getValue().size()))
        .toList();
  }

  /** A row for each vehicle. */
  List<Figures> byVehicle(List<Release> releases) {
    Map<Long, Release> known = byNumber(releases);
    return latest.entrySet().stream()
        .map(
            seen ->
                withVersion(
                        new Figures()
                            .with("vehicle_id", seen.getKey())
                            .with("release", seen.getValue().release),
                        version(known, seen.getValue().release, seen.getKey()))
                    .with("last_seen", seen.getValue().at))
        .toList();
  }

  /** A row for each window and model, by each vehicle's last frame in the window. */
  List<Figures> overTime(List<Release> releases) {
    Map<Long, Release> known = byNumber(releases);
    List<Figures> rows = new ArrayList<>();
    byWindow.forEach(
        (start, running) ->
            running.entrySet().stream()
                .collect(
                    Collectors.groupingBy(
                        seen -> version(known, seen.getValue(), seen.getKey()),
                        TreeMap::new,
                        Collectors.counting()))
                .forEach(
                    (version, vehicles) ->
                        rows.add(
                            withVersion(new Figures().with("start", start), version)
                                .with("vehicles", vehicles))));
    return rows;
  }

  public static Map<Long, Release> byNumber(List<Release> releases) {
    return Stream.concat(Stream.of(Releases.none()), releases.stream())
        .collect(Collectors.toMap(Release::getNumber, release -> release));
  }

  private static long version(Map<Long, Release> known, long number, String vehicleId) {
    Release release = known.get(number);
    return release == null ? UNKNOWN : Releases.versionFor(release, vehicleId);
  }

  public static Figures withVersion(Figures row, long version) {
    return version == UNKNOWN ? row.withNothing("version") : row.with("version", version);
  }
}
