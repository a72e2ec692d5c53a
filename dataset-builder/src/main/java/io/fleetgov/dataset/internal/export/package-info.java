/** A dataset's rows in the formats that other tools read. */
@Exported(to = "app")
@NullMarked
package io.fleetgov.dataset.internal.export;

import io.fleetgov.core.internal.Exported;
import org.jspecify.annotations.NullMarked;
