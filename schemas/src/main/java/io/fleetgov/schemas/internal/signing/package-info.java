/** Ed25519 keys, and the signing and checking of releases. */
@NullMarked
package io.fleetgov.schemas.internal.signing;

import org.jspecify.annotations.NullMarked;
