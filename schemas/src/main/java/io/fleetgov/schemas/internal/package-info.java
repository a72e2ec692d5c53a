/** The refusal of input that every module above the core shares. */
@Exported
@NullMarked
package io.fleetgov.schemas.internal;

import io.fleetgov.core.internal.Exported;
import org.jspecify.annotations.NullMarked;
