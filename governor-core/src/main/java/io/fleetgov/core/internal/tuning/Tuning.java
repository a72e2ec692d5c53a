package io.fleetgov.core.internal.tuning;

import io.fleetgov.core.Model;
import io.fleetgov.core.Plant;
import io.fleetgov.core.internal.profile.DemandProfile;
import java.util.List;

/**
 * The paper's two ways to bound the remainder: by {@code (Mbar / 2) d^2} (eq. 22), or by a constant
 * {@code Rbar} (eq. 25).
 */
public enum Tuning {
  MBAR,
  RBAR;

  public static Tuning of(Model model) {
    return model.hasRbar() ? RBAR : MBAR;
  }

  /** Each profile is driven from equilibrium at its first demand. */
  public Tuner on(Plant plant, List<DemandProfile> profiles) {
    return this == MBAR ? new MbarTuner(plant, profiles) : new RbarTuner(plant, profiles);
  }

  /** The model's bounds of this kind. */
  public double[] bounds(Model model) {
    return this == MBAR ? model.mbar() : model.rbar();
  }

  /** For people to read. */
  public String symbol() {
    return this == MBAR ? "Mbar" : "Rbar";
  }
}
