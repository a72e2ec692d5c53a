/** Reads the numeric channels of ASAM MDF 4 files, in bounded memory. */
@NullMarked
package io.fleetgov.logs.internal.mdf;

import org.jspecify.annotations.NullMarked;
