package io.fleetgov.trainer.internal;

import io.fleetgov.avro.ModelRecord;
import org.jspecify.annotations.Nullable;

/**
 * The outcome of a training round.
 *
 * @param winner a model that beats the one in service, still without a version; or null
 * @param reason why it does, or why there is none
 */
record Verdict(ModelRecord.@Nullable Builder winner, String reason) {}
