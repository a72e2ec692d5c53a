/** The governors under JMH, on the samples of {@code fleetgov bench}. */
@NullMarked
package io.fleetgov.lab.internal.bench.jmh;

import org.jspecify.annotations.NullMarked;
