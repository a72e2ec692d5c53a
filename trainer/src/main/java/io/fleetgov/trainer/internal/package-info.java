/** From a dataset to a tuned model that is judged and, if better, released. */
@Exported(to = {"app", "lab"})
@NullMarked
package io.fleetgov.trainer.internal;

import io.fleetgov.core.internal.Exported;
import org.jspecify.annotations.NullMarked;
