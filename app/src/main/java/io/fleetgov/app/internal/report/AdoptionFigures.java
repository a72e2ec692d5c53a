package io.fleetgov.app.internal.report;

import io.fleetgov.avro.Release;
import io.fleetgov.fleet.internal.release.Releases;
import io.fleetgov.fleet.internal.summary.Adoption;
import io.fleetgov.fleet.internal.summary.FleetHistory;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Words which model vehicles run. */
public final class AdoptionFigures {
  private AdoptionFigures() {}

  /** A row for each model. */
  static List<Figures> of(Map<Long, List<String>> vehiclesByVersion) {
    return vehiclesByVersion.entrySet().stream()
        .map(model -> version(model.getKey()).with("vehicles", model.getValue().size()))
        .toList();
  }

  /** Null stands for {@link Adoption#UNKNOWN}. */
  public static Figures version(long version) {
    return version == Adoption.UNKNOWN
        ? new Figures().withNothing("version")
        : new Figures().with("version", version);
  }

  /** A row for each vehicle. */
  static List<Figures> byVehicle(FleetHistory history, Adoption adoption) {
    List<Figures> rows = new ArrayList<>();
    history
        .sightings()
        .forEach(
            (id, seen) ->
                rows.add(
                    new Figures()
                        .with("vehicle_id", id)
                        .with("release", seen.release())
                        .withAll(version(adoption.versionOf(id, seen.release())))
                        .with("last_seen", Instant.ofEpochMilli(seen.atMs()))));
    return rows;
  }

  /** A row for each window and model, by each vehicle's last frame in the window. */
  static List<Figures> byWindow(FleetHistory history, Adoption adoption) {
    List<Figures> rows = new ArrayList<>();
    history
        .windows()
        .forEach(
            (start, window) ->
                of(adoption.vehiclesByVersion(window.sightings()))
                    .forEach(row -> rows.add(new Figures().with("start", start).withAll(row))));
    return rows;
  }

  /** The vehicles that have reported a release, and those among them that it put on its subject. */
  static Figures of(Release release, FleetHistory history) {
    List<String> ids = history.reporting(release.getNumber());
    return new Figures()
        .with("vehicles", ids.size())
        .with(
            "on_subject",
            ids.stream()
                .filter(id -> Releases.versionFor(release, id) == Releases.subject(release))
                .count());
  }
}
