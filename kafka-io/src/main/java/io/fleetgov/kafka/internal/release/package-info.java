/** Following and publishing releases on the models topic. */
@Exported
@NullMarked
package io.fleetgov.kafka.internal.release;

import io.fleetgov.core.internal.Exported;
import org.jspecify.annotations.NullMarked;
