/** Fast predictions of many commands at once, which a plant may offer to the fast governors. */
@Exported(to = "vector-kernel")
@NullMarked
package io.fleetgov.core.internal.kernel;

import io.fleetgov.core.internal.Exported;
import org.jspecify.annotations.NullMarked;
