/** The service that carries telemetry from MQTT to Kafka, and confirmations and releases back. */
@Exported(to = "app")
@NullMarked
package io.fleetgov.producers.internal.gateway;

import io.fleetgov.core.internal.Exported;
import org.jspecify.annotations.NullMarked;
