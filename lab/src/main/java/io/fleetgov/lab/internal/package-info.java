/** What the study and the benchmarks share. */
@NullMarked
package io.fleetgov.lab.internal;

import org.jspecify.annotations.NullMarked;
