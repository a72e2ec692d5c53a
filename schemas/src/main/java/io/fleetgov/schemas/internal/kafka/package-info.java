/** The few ways in which fleetgov's services read from and write to Kafka. */
@NullMarked
package io.fleetgov.schemas.internal.kafka;

import org.jspecify.annotations.NullMarked;
