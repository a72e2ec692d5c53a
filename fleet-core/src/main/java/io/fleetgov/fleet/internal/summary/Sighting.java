package io.fleetgov.fleet.internal.summary;

/** The release that a vehicle said that it ran, and when that was decided. */
public record Sighting(long release, long atMs) {
  public static final Sighting NONE = new Sighting(-1, Long.MIN_VALUE);

  public boolean isKnown() {
    return release >= 0;
  }

  Sighting then(Sighting later) {
    return later.isKnown() ? later : this;
  }
}
