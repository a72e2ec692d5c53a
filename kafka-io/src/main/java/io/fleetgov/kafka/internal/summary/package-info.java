/** Writing summaries with their decisions, and reading each decision's sums once. */
@NullMarked
package io.fleetgov.kafka.internal.summary;

import org.jspecify.annotations.NullMarked;
