/**
 * The governors on a plant's kernel. They search on a <em>short horizon</em>, many samples at once,
 * and then check the <em>tail</em>, which is the rest of the full horizon. A sample that this does
 * not settle goes to the textbook governor. {@code docs/method.md} has the argument.
 */
@Exported(to = {"app", "stream-governor"})
@NullMarked
package io.fleetgov.core.internal.fast;

import io.fleetgov.core.internal.Exported;
import org.jspecify.annotations.NullMarked;
