/** Small tools shared by fleetgov's modules. Nothing under {@code internal} is API. */
@Exported
@NullMarked
package io.fleetgov.core.internal;

import org.jspecify.annotations.NullMarked;
