/** The embedded broker, topic provisioning and client settings. */
@Exported(to = {"app", "lab"})
@NullMarked
package io.fleetgov.infra.internal;

import io.fleetgov.core.internal.Exported;
import org.jspecify.annotations.NullMarked;
