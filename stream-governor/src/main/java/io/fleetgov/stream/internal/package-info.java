/** The Kafka Streams application that governs and labels telemetry. */
@NullMarked
package io.fleetgov.stream.internal;

import org.jspecify.annotations.NullMarked;
