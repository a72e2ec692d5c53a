/** Signals with times of their own, and the one step that brings them to a common time base. */
@NullMarked
package io.fleetgov.logs.internal.signals;

import org.jspecify.annotations.NullMarked;
