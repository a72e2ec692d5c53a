/** What any plant needs: derivatives, steady states, and a check that it can be governed. */
@Exported(to = {"app", "stream-governor", "trainer"})
@NullMarked
package io.fleetgov.core.internal.plant;

import io.fleetgov.core.internal.Exported;
import org.jspecify.annotations.NullMarked;
