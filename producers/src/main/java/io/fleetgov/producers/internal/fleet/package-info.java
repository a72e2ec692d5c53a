/** Senders of telemetry: the simulated fleet, and the replay of logs. */
@NullMarked
package io.fleetgov.producers.internal.fleet;

import org.jspecify.annotations.NullMarked;
