package io.fleetgov.trainer.internal;

import io.fleetgov.core.Model;
import io.fleetgov.core.internal.tuning.Tuning;

/**
 * How the trainer makes a model.
 *
 * @param bisectionSteps of the MNN-RG's solver; 0 for the exact one
 */
public record Recipe(NetworkSearch search, Tuning tuning, int bisectionSteps) {
  public static final Recipe DEFAULT = new Recipe(NetworkSearch.DEFAULT, Tuning.MBAR, 0);

  boolean describes(Model model) {
    return Tuning.of(model) == tuning && model.bisectionSteps() == bisectionSteps;
  }
}
