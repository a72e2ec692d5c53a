package io.fleetgov.core.internal.loop;

import io.fleetgov.core.Interval;
import io.fleetgov.core.internal.profile.DemandProfile;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One simulated vehicle's drive.
 *
 * @param window the demands that it can take; others are clamped before its governor sees them
 * @param simulator null for the governor's own equations
 * @param noiseSeed null for exact sensors
 */
public record Scenario(
    DemandProfile profile,
    @Nullable Interval window,
    @Nullable Simulator simulator,
    @Nullable Long noiseSeed) {
  /** The governor's own plant and window, measured exactly. */
  public static Scenario ideal(DemandProfile profile) {
    return new Scenario(profile, null, null, null);
  }

  public static List<Scenario> ideal(List<DemandProfile> profiles) {
    return profiles.stream().map(Scenario::ideal).toList();
  }
}
