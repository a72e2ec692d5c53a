/** Demand over time: from tables, from a vehicle's speed, and from seeded generators. */
@NullMarked
package io.fleetgov.core.internal.profile;

import org.jspecify.annotations.NullMarked;
