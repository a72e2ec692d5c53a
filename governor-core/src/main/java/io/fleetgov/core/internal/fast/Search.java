package io.fleetgov.core.internal.fast;

import io.fleetgov.core.DecisionBatch;

/** How one governor decides a {@link Group}. */
interface Search {
  /** Fills in the slots' rows, which start out holding their previous commands. */
  void decide(DecisionBatch out);

  /** Whether the answer just given stands. The textbook governor decides the other slots anew. */
  default boolean isSettled(int slot) {
    return true;
  }
}
