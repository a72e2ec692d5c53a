/** The equations and parameters of the fuel-cell air path. */
@NullMarked
package io.fleetgov.core.internal.airpath;

import org.jspecify.annotations.NullMarked;
