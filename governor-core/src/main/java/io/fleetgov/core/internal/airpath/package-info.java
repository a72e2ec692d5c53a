/** The fuel-cell air path: its equations, parameters, kernels, traits and simulator. */
@Exported(to = {"app", "lab", "log-readers", "trainer", "vector-kernel"})
@NullMarked
package io.fleetgov.core.internal.airpath;

import io.fleetgov.core.internal.Exported;
import org.jspecify.annotations.NullMarked;
