/** Governors at work: in closed loop with a simulated plant, and in shadow on recorded samples. */
@NullMarked
package io.fleetgov.core.internal.loop;

import org.jspecify.annotations.NullMarked;
