/** Reading from Kafka and sending to it, and the threads that services do it on. */
@Exported
@NullMarked
package io.fleetgov.kafka.internal;

import io.fleetgov.core.internal.Exported;
import org.jspecify.annotations.NullMarked;
