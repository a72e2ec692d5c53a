/** The equations and parameters of the fuel-cell air path. */
@Exported(to = {"app", "dataset-builder", "lab", "log-readers", "vector-kernel"})
@NullMarked
package io.fleetgov.core.internal.airpath;

import io.fleetgov.core.internal.Exported;
import org.jspecify.annotations.NullMarked;
