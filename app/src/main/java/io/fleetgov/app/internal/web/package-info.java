/** The assets of the pages, and a small, read-only HTTP server. */
@NullMarked
package io.fleetgov.app.internal.web;

import org.jspecify.annotations.NullMarked;
