/** Exports the C library in {@code ecu/}, with the constants of one air path and one model. */
@Exported(to = "app")
@NullMarked
package io.fleetgov.trainer.internal.ecu;

import io.fleetgov.core.internal.Exported;
import org.jspecify.annotations.NullMarked;
