/**
 * The governors on a plant's kernel. They search on the <em>head</em> of the horizon, many samples
 * at once, then check the <em>tail</em>, and leave any sample in doubt to the textbook governor.
 * {@code docs/method.md} has the argument.
 */
@Exported(to = {"app", "stream-governor"})
@NullMarked
package io.fleetgov.core.internal.fast;

import io.fleetgov.core.internal.Exported;
import org.jspecify.annotations.NullMarked;
