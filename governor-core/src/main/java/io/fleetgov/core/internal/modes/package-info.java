/**
 * The test that ends a prediction once its rest cannot violate, for any plant. {@code
 * governor-core/README.md} has the argument.
 */
@Exported(to = "trainer")
@NullMarked
package io.fleetgov.core.internal.modes;

import io.fleetgov.core.internal.Exported;
import org.jspecify.annotations.NullMarked;
