package io.fleetgov.schemas.internal.format;

/** Marks in a trip's id, which is the one field that reaches every decision and dataset row. */
public final class TripMarks {
  /** The trip is from a log that lacks a state, and has an estimate in its place. */
  public static final String ESTIMATED_STATE = "log-estimated-";

  private TripMarks() {}
}
