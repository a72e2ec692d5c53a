/** Demand over time: from tables, from a vehicle's speed, and from seeded generators. */
@Exported
@NullMarked
package io.fleetgov.core.internal.profile;

import io.fleetgov.core.internal.Exported;
import org.jspecify.annotations.NullMarked;
