/** A state estimator with a bias, and margins on the constraints, in front of any governor. */
@Exported
@NullMarked
package io.fleetgov.core.internal.robust;

import io.fleetgov.core.internal.Exported;
import org.jspecify.annotations.NullMarked;
