/**
 * Reference governors and what they need: plants, models and batches. This is the library's API.
 *
 * <p>"The paper" is Ayubirad and Ossareh (2025). Numbers of equations, algorithms and remarks in
 * this module are its own.
 */
@NullMarked
package io.fleetgov.core;

import org.jspecify.annotations.NullMarked;
