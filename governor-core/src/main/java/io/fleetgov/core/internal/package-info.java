/** Small tools shared by fleetgov's modules. Nothing under {@code internal} is API. */
@NullMarked
package io.fleetgov.core.internal;

import org.jspecify.annotations.NullMarked;
