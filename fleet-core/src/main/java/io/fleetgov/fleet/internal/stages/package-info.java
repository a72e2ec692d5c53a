/** Whether the fleet's summaries let a candidate pass its stage. */
@Exported(to = {"app", "lab", "trainer"})
@NullMarked
package io.fleetgov.fleet.internal.stages;

import io.fleetgov.core.internal.Exported;
import org.jspecify.annotations.NullMarked;
