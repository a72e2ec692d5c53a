/** The measurements behind {@code fleetgov bench}. {@code docs/performance.md} has their method. */
@Exported(to = "app")
@NullMarked
package io.fleetgov.lab.internal.bench;

import io.fleetgov.core.internal.Exported;
import org.jspecify.annotations.NullMarked;
