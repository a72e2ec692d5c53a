/** Takes candidates through the shadow and the canary, on the evidence of the fleet's decisions. */
@NullMarked
package io.fleetgov.trainer.internal.rollout;

import org.jspecify.annotations.NullMarked;
