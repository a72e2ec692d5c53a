/**
 * The governors as the paper states them, written to be checked against it and to check faster
 * ones.
 */
@NullMarked
package io.fleetgov.core.internal.textbook;

import org.jspecify.annotations.NullMarked;
