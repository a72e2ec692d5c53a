package io.fleetgov.schemas.internal.format;

/** Marks in a trip's id, which is the one field that reaches every decision and dataset row. */
public final class TripMarks {
  /** The trip is from a log that lacks a state, and has an estimate in its place. */
  public static final String ESTIMATED_STATE = "log-estimated-";

  /** The same from a vehicle that lacks a sensor. The mark above has it too. */
  public static final String ESTIMATED = "estimated-";

  /** The trip is from a log, whose length is fixed. */
  public static final String LOG = "log-";

  private TripMarks() {}

  /** Whether a trip's state is an estimate. An import puts a mark of its own first. */
  public static boolean isEstimated(String tripId) {
    return tripId.contains(ESTIMATED_STATE) || tripId.startsWith(ESTIMATED);
  }
}
