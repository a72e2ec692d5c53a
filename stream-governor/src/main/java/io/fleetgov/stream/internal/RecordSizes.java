package io.fleetgov.stream.internal;

import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.Text;
import io.fleetgov.core.internal.robust.StateEstimation;
import io.fleetgov.fleet.internal.release.Releases;
import io.fleetgov.schemas.internal.BadInputException;

/** Keeps what the stream governor writes within the size that Kafka takes by default. */
public final class RecordSizes {
  /** Kafka's limit is 1 MiB. The rest is for ids, headers and counts. */
  private static final long MAX_NUMBERS_BYTES = 1_000_000;

  /** The candidates, and the baseline. */
  private static final int MAX_SHADOWS = Releases.MAX_CANDIDATES + 1;

  private RecordSizes() {}

  /**
   * Throws {@link BadInputException} if even one sample's decision, or an estimator, is too large.
   */
  public static void requireFit(StateEstimation estimation) {
    PlantSpec plant = estimation.plant().spec();
    long estimated = plant.stateCount() + 1L;
    boolean estimatorFits =
        !estimation.robust() || estimated * (estimated + 2) * Double.BYTES <= MAX_NUMBERS_BYTES;
    if (samplesInADecision(plant) < 1 || !estimatorFits) {
      throw new BadInputException(
          Text.format(
              "the plant %s is too large for Kafka: with %d states and %d constraints, %s takes over 1 MB; use fewer",
              Text.quote(plant.id()),
              plant.stateCount(),
              plant.constraintCount(),
              estimatorFits ? "the decision on one sample" : "a vehicle's estimator"));
    }
  }

  /** How many samples a decision frame can hold, with every column that it may have. */
  static int samplesInADecision(PlantSpec plant) {
    // A sequence number, a status and a count are each taken for a double, and so is a column's
    // frame.
    long ownColumns = 12L + plant.stateCount() + 5L * plant.constraintCount();
    long shadowColumns = MAX_SHADOWS * (6L + plant.constraintCount());
    return (int) (MAX_NUMBERS_BYTES / ((ownColumns + shadowColumns) * Double.BYTES) - 1);
  }
}
