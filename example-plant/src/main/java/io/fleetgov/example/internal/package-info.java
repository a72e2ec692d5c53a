/** An example of a plant of your own. No other module knows of it. */
@NullMarked
package io.fleetgov.example.internal;

import org.jspecify.annotations.NullMarked;
