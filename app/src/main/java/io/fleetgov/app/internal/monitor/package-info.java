/** What a running service tells Prometheus and its supervisor. */
@NullMarked
package io.fleetgov.app.internal.monitor;

import org.jspecify.annotations.NullMarked;
