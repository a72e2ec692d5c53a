/** What happens to a command when its governor cannot vouch for it. */
@Exported(to = {"producers", "stream-governor"})
@NullMarked
package io.fleetgov.core.internal.supervision;

import io.fleetgov.core.internal.Exported;
import org.jspecify.annotations.NullMarked;
