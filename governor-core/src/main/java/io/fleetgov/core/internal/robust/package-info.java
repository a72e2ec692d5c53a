/** A state estimator with a bias, and margins on the constraints, in front of any governor. */
@NullMarked
package io.fleetgov.core.internal.robust;

import org.jspecify.annotations.NullMarked;
