/** Reading model files, for programs that use the governors as a library. */
@NullMarked
package io.fleetgov.fleet;

import org.jspecify.annotations.NullMarked;
