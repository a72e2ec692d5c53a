/** The work of the commands that need no Kafka. */
@NullMarked
package io.fleetgov.app.internal.offline;

import org.jspecify.annotations.NullMarked;
