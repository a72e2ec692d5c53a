package io.fleetgov.logs.internal.files;

import io.fleetgov.core.internal.robust.Estimate;
import org.jspecify.annotations.Nullable;

/**
 * One row of a telemetry log, with what the log leaves out filled in. Only a usable one's numbers
 * mean anything.
 *
 * @param readings in the order of the log's sensors
 * @param state as measured if the log has all of it, and otherwise as estimated
 * @param estimate null if no estimator has seen the row
 * @param appliedA NaN if the log does not have it, and so is {@code labelA}
 * @param repeat whether it is a copy of the vehicle's row before
 */
@SuppressWarnings("ArrayRecordComponent") // Samples are never compared, and come by the million.
public record LogSample(
    long line,
    String vehicleId,
    double timeS,
    double[] readings,
    double[] state,
    @Nullable Estimate estimate,
    double previousA,
    double demandA,
    double appliedA,
    double labelA,
    @Nullable String problem,
    boolean repeat) {

  /** After a longer pause, a new drive begins. */
  public static final double PARKED_S = 60;

  public boolean isUsable() {
    return problem == null && !repeat;
  }
}
