/** A dataset's rows in the formats that other tools read. */
@NullMarked
package io.fleetgov.dataset.internal.export;

import org.jspecify.annotations.NullMarked;
