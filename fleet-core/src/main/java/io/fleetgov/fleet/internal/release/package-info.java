/** Models, the releases that name them, and the keys that sign those. */
@Exported
@NullMarked
package io.fleetgov.fleet.internal.release;

import io.fleetgov.core.internal.Exported;
import org.jspecify.annotations.NullMarked;
