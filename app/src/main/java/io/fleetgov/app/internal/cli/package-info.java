/** The command line: flags, wiring and exit statuses. */
@NullMarked
package io.fleetgov.app.internal.cli;

import org.jspecify.annotations.NullMarked;
