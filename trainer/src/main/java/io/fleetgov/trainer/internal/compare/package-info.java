/** Sets what a log's vehicles did beside what a governor and a rate limiter would have done. */
@Exported(to = "app")
@NullMarked
package io.fleetgov.trainer.internal.compare;

import io.fleetgov.core.internal.Exported;
import org.jspecify.annotations.NullMarked;
