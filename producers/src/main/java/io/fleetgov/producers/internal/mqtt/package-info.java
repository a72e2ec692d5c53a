/** What both ends of the MQTT link agree on, and the end that simulated vehicles have. */
@Exported(to = "app")
@NullMarked
package io.fleetgov.producers.internal.mqtt;

import io.fleetgov.core.internal.Exported;
import org.jspecify.annotations.NullMarked;
