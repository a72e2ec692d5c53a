/**
 * The governors as the paper states them, written to be checked against it and to check faster
 * ones.
 */
@Exported
@NullMarked
package io.fleetgov.core.internal.textbook;

import io.fleetgov.core.internal.Exported;
import org.jspecify.annotations.NullMarked;
