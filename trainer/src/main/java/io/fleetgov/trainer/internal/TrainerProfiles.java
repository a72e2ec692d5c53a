package io.fleetgov.trainer.internal;

import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.profile.DemandProfile;
import io.fleetgov.core.internal.profile.Driving;
import io.fleetgov.core.internal.profile.LoadFollowing;
import io.fleetgov.core.internal.profile.Profiles;
import java.util.Arrays;

/** The demands that models are tuned and judged on. Neither is ever trained on. */
final class TrainerProfiles {
  /** Fleets mix their seed before use, so no simulated vehicle drives this one. */
  private static final long JUDGING_SEED = 20_250_101;

  private TrainerProfiles() {}

  /** Large steps both ways across the window, in A. */
  static DemandProfile tuning() {
    return Profiles.ofLevels(3, 150, 220, 280, 180, 250, 130, 280, 130, 200);
  }

  /** Some of each kind of generated driving. */
  static DemandProfile judging(PlantSpec plant) {
    return Arrays.stream(Driving.values())
        .map(kind -> kind.generate(JUDGING_SEED, 20, LoadFollowing.DEFAULT, plant.window()))
        .reduce(Profiles::join)
        .orElseThrow();
  }

  /** The paper's "limited" dataset: two small steps, in A. */
  static DemandProfile limited() {
    return Profiles.ofLevels(1, 180, 220, 220, 190, 190);
  }
}
