/** The live page. All that it shows follows from Kafka's records, so it keeps nothing itself. */
@NullMarked
package io.fleetgov.app.internal.dashboard;

import org.jspecify.annotations.NullMarked;
