/** The client that a vehicle runs: see {@link io.fleetgov.onboard.OnBoardClient}. */
@NullMarked
package io.fleetgov.onboard;

import org.jspecify.annotations.NullMarked;
