/** Reading records safely, their JSON form, and their mapping to and from the core's types. */
@NullMarked
package io.fleetgov.schemas.internal.format;

import org.jspecify.annotations.NullMarked;
