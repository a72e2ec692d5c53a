/** The measurements behind {@code fleetgov bench}. {@code lab/README.md} has their method. */
@Exported(to = "app")
@NullMarked
package io.fleetgov.lab.internal.bench;

import io.fleetgov.core.internal.Exported;
import org.jspecify.annotations.NullMarked;
