/** The air path's kernel on {@code jdk.incubator.vector}, which the core finds as a service. */
@NullMarked
package io.fleetgov.vector.internal;

import org.jspecify.annotations.NullMarked;
