/** A frame of telemetry in; whole decisions and labels out. */
@Exported
@NullMarked
package io.fleetgov.fleet.internal.evaluation;

import io.fleetgov.core.internal.Exported;
import org.jspecify.annotations.NullMarked;
