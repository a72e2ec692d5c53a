/** The Kafka Streams application that governs and labels telemetry. */
@Exported(to = {"app", "lab"})
@NullMarked
package io.fleetgov.stream.internal;

import io.fleetgov.core.internal.Exported;
import org.jspecify.annotations.NullMarked;
