/** Senders of telemetry: the simulated fleet, and the replay of logs. */
@Exported(to = {"app", "lab"})
@NullMarked
package io.fleetgov.producers.internal.fleet;

import io.fleetgov.core.internal.Exported;
import org.jspecify.annotations.NullMarked;
