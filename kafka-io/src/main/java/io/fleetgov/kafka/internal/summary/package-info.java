/** Writing summaries with their decisions, and reading each decision's sums once. */
@Exported(to = {"app", "infra", "lab", "stream-governor", "trainer"})
@NullMarked
package io.fleetgov.kafka.internal.summary;

import io.fleetgov.core.internal.Exported;
import org.jspecify.annotations.NullMarked;
