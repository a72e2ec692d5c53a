/** Reads text tables as people save them, and refuses those that could be read in two ways. */
@Exported(to = "app")
@NullMarked
package io.fleetgov.logs.internal.table;

import io.fleetgov.core.internal.Exported;
import org.jspecify.annotations.NullMarked;
