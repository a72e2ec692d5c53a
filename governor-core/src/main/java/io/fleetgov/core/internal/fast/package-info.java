/**
 * The governors that run in practice. They predict many samples side by side, and end each
 * prediction once its rest cannot violate. {@code governor-core/README.md} has the argument.
 */
@Exported(to = {"app", "lab", "stream-governor", "trainer"})
@NullMarked
package io.fleetgov.core.internal.fast;

import io.fleetgov.core.internal.Exported;
import org.jspecify.annotations.NullMarked;
