/** The whole loop in one JVM. */
@NullMarked
package io.fleetgov.app.internal.demo;

import org.jspecify.annotations.NullMarked;
