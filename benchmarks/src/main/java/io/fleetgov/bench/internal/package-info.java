/** The measurements behind {@code fleetgov bench}. {@code docs/performance.md} has their method. */
@NullMarked
package io.fleetgov.bench.internal;

import org.jspecify.annotations.NullMarked;
