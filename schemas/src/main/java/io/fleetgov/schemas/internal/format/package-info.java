/** Reading records safely, their JSON form, and their mapping to and from the core's types. */
@Exported
@NullMarked
package io.fleetgov.schemas.internal.format;

import io.fleetgov.core.internal.Exported;
import org.jspecify.annotations.NullMarked;
