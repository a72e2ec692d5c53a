/** What users' tables mean: demand profiles and telemetry logs. */
@NullMarked
package io.fleetgov.producers.internal.files;

import org.jspecify.annotations.NullMarked;
