/** Models and releases: as records, as files, and on their topic. */
@NullMarked
package io.fleetgov.schemas.internal.model;

import org.jspecify.annotations.NullMarked;
