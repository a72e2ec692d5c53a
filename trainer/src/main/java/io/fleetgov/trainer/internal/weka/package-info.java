/** Fitting networks with Weka, and carrying their weights over to the core's plain form. */
@Exported(to = {"app", "lab"})
@NullMarked
package io.fleetgov.trainer.internal.weka;

import io.fleetgov.core.internal.Exported;
import org.jspecify.annotations.NullMarked;
