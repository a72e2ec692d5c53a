/** From a dataset to a tuned model that is judged and, if better, released. */
@NullMarked
package io.fleetgov.trainer.internal;

import org.jspecify.annotations.NullMarked;
