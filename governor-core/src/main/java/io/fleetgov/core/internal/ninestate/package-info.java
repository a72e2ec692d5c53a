/**
 * The full-order fuel-cell system, as a simulator that the governors' reduced model does not match.
 */
@NullMarked
package io.fleetgov.core.internal.ninestate;

import org.jspecify.annotations.NullMarked;
