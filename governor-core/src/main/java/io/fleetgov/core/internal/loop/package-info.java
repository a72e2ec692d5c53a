/** Governors at work: in closed loop with a simulated plant, and in shadow on recorded samples. */
@Exported
@NullMarked
package io.fleetgov.core.internal.loop;

import io.fleetgov.core.internal.Exported;
import org.jspecify.annotations.NullMarked;
