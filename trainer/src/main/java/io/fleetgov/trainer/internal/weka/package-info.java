/** Fitting networks with Weka, and carrying their weights over to the core's plain form. */
@NullMarked
package io.fleetgov.trainer.internal.weka;

import org.jspecify.annotations.NullMarked;
