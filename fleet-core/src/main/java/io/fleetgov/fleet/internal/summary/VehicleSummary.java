package io.fleetgov.fleet.internal.summary;

import io.fleetgov.core.PlantSpec;
import io.fleetgov.schemas.internal.format.Packer;
import io.fleetgov.schemas.internal.format.Unpacker;
import java.util.Collections;
import java.util.Set;
import java.util.TreeSet;

/** One vehicle's {@link Summary}, with what can be said of a single vehicle alone. */
public final class VehicleSummary {
  public final Summary summary;
  public final PlantFit fit;
  public final FramePlaces places = new FramePlaces(FramePlaces.Reach.REPORT);

  private final Set<Long> releasesReported = new TreeSet<>();
  private Sighting sighting = Sighting.NONE;
  private long lastHeardMs = Long.MIN_VALUE;

  VehicleSummary(PlantSpec plant) {
    this(new Summary(plant), new PlantFit(plant));
  }

  VehicleSummary(Summary summary, PlantFit fit) {
    this.summary = summary;
    this.fit = fit;
  }

  /** The latest. */
  public Sighting sighting() {
    return sighting;
  }

  public Set<Long> releasesReported() {
    return Collections.unmodifiableSet(releasesReported);
  }

  public long lastHeardMs() {
    return lastHeardMs;
  }

  void hear(long atMs, Sighting latest) {
    lastHeardMs = Math.max(lastHeardMs, atMs);
    sighting = sighting.then(latest);
    if (latest.isKnown()) {
      releasesReported.add(latest.release());
    }
  }

  void addAll(VehicleSummary later) {
    summary.addAll(later.summary);
    fit.addAll(later.fit);
    places.addAll(later.places);
    releasesReported.addAll(later.releasesReported);
    hear(later.lastHeardMs, later.sighting);
  }

  long heapBytes() {
    return 1_000 + summary.heapBytes() + places.heapBytes();
  }

  void write(Packer out) {
    summary.write(out);
    fit.write(out);
    places.write(out);
    out.whole(releasesReported.size());
    releasesReported.forEach(out::whole);
    out.whole(lastHeardMs).whole(sighting.release()).whole(sighting.atMs());
  }

  void read(Unpacker in) {
    summary.read(in);
    fit.read(in);
    places.read(in);
    for (int left = in.count(); left > 0; left--) {
      releasesReported.add(in.whole());
    }
    hear(in.whole(), new Sighting(in.whole(), in.whole()));
  }
}
