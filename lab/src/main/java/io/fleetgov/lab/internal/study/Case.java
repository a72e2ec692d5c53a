package io.fleetgov.lab.internal.study;

import io.fleetgov.core.Plant;
import io.fleetgov.core.internal.profile.DemandProfile;
import io.fleetgov.core.internal.tuning.Tuning;
import io.fleetgov.trainer.internal.TrainerProfiles;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;

/** The paper's three datasets, with the figures that it gives for each. NaN where it gives none. */
enum Case {
  COMPREHENSIVE(10, 1.0311, new Tuned(-1.6e-4, 26, 0.055), new Tuned(0.0014, 2575.9, 2.0829)),
  PARTIAL(2, 2.5232, new Tuned(-0.9e-4, 26, 0.196), new Tuned(0.026, 18_731, 14.8473)),
  LIMITED(
      5, 1.9598, new Tuned(-0.7e-4, 24, Double.NaN), new Tuned(Double.NaN, Double.NaN, Double.NaN));

  /** Its bounds, from Table II, and the RMSE with them, from Table III. */
  record Tuned(double starvation, double surge, double rmseA) {}

  private static final long COMPREHENSIVE_SEED = 1;

  final int hiddenUnits;
  final double paperRmseA;

  @SuppressWarnings("ImmutableEnumChecker") // The map and its records are immutable.
  private final Map<Tuning, Tuned> paper;

  Case(int hiddenUnits, double paperRmseA, Tuned mbar, Tuned rbar) {
    this.hiddenUnits = hiddenUnits;
    this.paperRmseA = paperRmseA;
    paper = Map.of(Tuning.MBAR, mbar, Tuning.RBAR, rbar);
  }

  Tuned paper(Tuning tuning) {
    return Objects.requireNonNull(paper.get(tuning));
  }

  String key() {
    return name().toLowerCase(Locale.ROOT);
  }

  /**
   * The paper's own profiles are not published. These have its lengths and fit its descriptions.
   */
  DemandProfile profile(Plant plant) {
    return switch (this) {
      case COMPREHENSIVE -> Lab.steps(COMPREHENSIVE_SEED, 162, plant.spec().window());
      case PARTIAL -> TrainerProfiles.partial(plant);
      case LIMITED -> TrainerProfiles.limited(plant);
    };
  }
}
