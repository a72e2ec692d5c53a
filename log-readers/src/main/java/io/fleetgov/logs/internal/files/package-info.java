/** What users' tables mean: demand profiles and telemetry logs. */
@Exported(to = "app")
@NullMarked
package io.fleetgov.logs.internal.files;

import io.fleetgov.core.internal.Exported;
import org.jspecify.annotations.NullMarked;
