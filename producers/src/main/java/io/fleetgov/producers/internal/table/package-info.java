/** Reads text tables as people save them, and refuses those that could be read in two ways. */
@NullMarked
package io.fleetgov.producers.internal.table;

import org.jspecify.annotations.NullMarked;
