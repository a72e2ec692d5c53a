/** Labels to versioned datasets on disk. */
@Exported(to = {"app", "lab", "trainer"})
@NullMarked
package io.fleetgov.dataset.internal;

import io.fleetgov.core.internal.Exported;
import org.jspecify.annotations.NullMarked;
