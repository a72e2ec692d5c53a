/** What decisions say about models: the sums behind reports and promotions. */
@NullMarked
package io.fleetgov.schemas.internal.shadow;

import org.jspecify.annotations.NullMarked;
