/** Tuning of the MNN-RG's curvature bounds. */
@NullMarked
package io.fleetgov.core.internal.tuning;

import org.jspecify.annotations.NullMarked;
