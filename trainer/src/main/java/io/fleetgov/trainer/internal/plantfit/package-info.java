/** Fits the air path's parameters to logs, and its compressor's map to a supplier's table. */
@Exported(to = "app")
@NullMarked
package io.fleetgov.trainer.internal.plantfit;

import io.fleetgov.core.internal.Exported;
import org.jspecify.annotations.NullMarked;
