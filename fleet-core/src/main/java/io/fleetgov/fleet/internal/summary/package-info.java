/** Figures over decisions and dead letters that merge in any order. */
@Exported(to = {"app", "dataset-builder", "kafka-io", "lab", "stream-governor", "trainer"})
@NullMarked
package io.fleetgov.fleet.internal.summary;

import io.fleetgov.core.internal.Exported;
import org.jspecify.annotations.NullMarked;
