package io.fleetgov.trainer.internal;

import io.fleetgov.avro.ModelRecord;
import org.jspecify.annotations.Nullable;

/**
 * The outcome of a training round.
 *
 * @param candidate the tuned model, still without a version; null if there is none
 * @param wins whether it passes the offline gate
 * @param reason why it does, or why not
 */
public record Verdict(ModelRecord.@Nullable Builder candidate, boolean wins, String reason) {
  ModelRecord.@Nullable Builder winner() {
    return wins ? candidate : null;
  }
}
