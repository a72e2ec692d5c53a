package io.fleetgov.core.internal;

import io.fleetgov.core.Governor;
import io.fleetgov.core.Governors;
import io.fleetgov.core.Model;
import io.fleetgov.core.Plant;

/**
 * The predictions that a fleet's governor may make for one decision. It chooses that governor:
 * {@code bounded} with a budget, and {@code guarded} with none.
 *
 * @param predictions 0 for no budget
 */
public record Budget(int predictions) {
  /** The exact governor needs no more. */
  public static final int MOST = 16;

  public static final Budget NONE = new Budget(0);
  public static final Budget USUAL = new Budget(2);

  /** Throws {@link IllegalArgumentException} unless it is from 1 to {@link #MOST}. */
  public static Budget of(int predictions) {
    if (predictions < 1 || predictions > MOST) {
      throw new IllegalArgumentException(
          "the budget must be from 1 to " + MOST + " predictions, not " + predictions);
    }
    return new Budget(predictions);
  }

  public boolean isSet() {
    return predictions > 0;
  }

  public Governor newGovernor(Plant plant, Model model) {
    return isSet() ? Governors.bounded(plant, model, predictions) : Governors.guarded(plant, model);
  }
}
