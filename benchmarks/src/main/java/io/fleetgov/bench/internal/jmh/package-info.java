/** The governors under JMH, on the samples of {@code fleetgov bench}. */
@NullMarked
package io.fleetgov.bench.internal.jmh;

import org.jspecify.annotations.NullMarked;
