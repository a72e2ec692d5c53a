/** The embedded broker, topic provisioning and client settings. */
@NullMarked
package io.fleetgov.infra.internal;

import org.jspecify.annotations.NullMarked;
