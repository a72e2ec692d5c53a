/** Tuning of Mbar and Rbar, the MNN-RG's bounds on its remainder. */
@Exported(to = {"app", "lab", "trainer"})
@NullMarked
package io.fleetgov.core.internal.tuning;

import io.fleetgov.core.internal.Exported;
import org.jspecify.annotations.NullMarked;
