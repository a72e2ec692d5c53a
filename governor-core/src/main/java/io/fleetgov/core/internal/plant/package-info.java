/** What any plant needs: derivatives, steady states, and a check that it can be governed. */
@NullMarked
package io.fleetgov.core.internal.plant;

import org.jspecify.annotations.NullMarked;
