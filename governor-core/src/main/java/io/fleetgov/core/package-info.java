/**
 * Reference governors and what they need: plants, models and batches. This is the library's API.
 */
@NullMarked
package io.fleetgov.core;

import org.jspecify.annotations.NullMarked;
