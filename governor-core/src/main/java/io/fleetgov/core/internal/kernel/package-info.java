/** Fast predictions of many commands at once, which a plant may offer to the tuned governors. */
@NullMarked
package io.fleetgov.core.internal.kernel;

import org.jspecify.annotations.NullMarked;
