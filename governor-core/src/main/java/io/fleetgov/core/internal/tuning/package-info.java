/** Tuning of the MNN-RG's curvature bounds. */
@Exported(to = {"app", "lab", "trainer"})
@NullMarked
package io.fleetgov.core.internal.tuning;

import io.fleetgov.core.internal.Exported;
import org.jspecify.annotations.NullMarked;
