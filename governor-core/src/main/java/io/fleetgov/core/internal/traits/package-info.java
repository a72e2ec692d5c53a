/** What a plant may offer beyond its equations, so that no other code asks which plant it has. */
@Exported(to = {"app", "dataset-builder", "lab", "log-readers", "trainer"})
@NullMarked
package io.fleetgov.core.internal.traits;

import io.fleetgov.core.internal.Exported;
import org.jspecify.annotations.NullMarked;
