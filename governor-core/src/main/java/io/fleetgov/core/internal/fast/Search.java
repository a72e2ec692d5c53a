package io.fleetgov.core.internal.fast;

import io.fleetgov.core.DecisionBatch;

/**
 * How one governor decides a {@link Group}, before and after the {@link FullHorizonPredictions} are
 * predicted.
 */
interface Search {
  /** Finds each slot's answer on the short horizon, and asks for the tails that it depends on. */
  void onShortHorizon(DecisionBatch out);

  /** Completes a slot's answer. False if the tails do not bear it out. */
  boolean settle(int slot, DecisionBatch out);
}
