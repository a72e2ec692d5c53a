/**
 * The test that ends a prediction once its rest cannot violate, for any plant. {@code
 * docs/method.md} has the argument.
 */
@NullMarked
package io.fleetgov.core.internal.modes;

import org.jspecify.annotations.NullMarked;
