/** Sums up committed records, and shows them as text, JSON and HTML. */
@NullMarked
package io.fleetgov.app.internal.report;

import org.jspecify.annotations.NullMarked;
