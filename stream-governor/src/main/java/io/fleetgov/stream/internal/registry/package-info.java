/** Telemetry in Confluent's framing, whose schemas come from a registry. */
@Exported(to = "app")
@NullMarked
package io.fleetgov.stream.internal.registry;

import io.fleetgov.core.internal.Exported;
import org.jspecify.annotations.NullMarked;
