/** What happens to a command when its governor cannot vouch for it. */
@NullMarked
package io.fleetgov.core.internal.supervision;

import org.jspecify.annotations.NullMarked;
