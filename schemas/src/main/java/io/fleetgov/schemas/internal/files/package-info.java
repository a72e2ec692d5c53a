/** Writing and reading files safely: whole or not at all, in any encoding, with text kept inert. */
@Exported
@NullMarked
package io.fleetgov.schemas.internal.files;

import io.fleetgov.core.internal.Exported;
import org.jspecify.annotations.NullMarked;
