/** A vehicle's background threads, which deal with Kafka so that its control loop need not. */
@NullMarked
package io.fleetgov.producers.internal.link;

import org.jspecify.annotations.NullMarked;
