package io.fleetgov.fleet.internal.stages;

/**
 * Where a candidate stands in its stage.
 *
 * @param samples the active, labelled samples that count for the stage
 * @param reason what the verdict rests on, or what it waits for
 */
public record Assessment(Outcome outcome, long samples, String reason) {
  /** What the evidence allows. */
  public enum Outcome {
    WAITING,
    PASSED,
    FAILED
  }
}
