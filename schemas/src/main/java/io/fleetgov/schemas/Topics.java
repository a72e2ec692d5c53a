package io.fleetgov.schemas;

/** The names of fleetgov's topics. */
public final class Topics {
  public static final String TELEMETRY = "fleetgov.telemetry";
  public static final String DECISIONS = "fleetgov.decisions";
  public static final String LABELS = "fleetgov.labels";
  public static final String SNAPSHOTS = "fleetgov.snapshots";
  public static final String MODELS = "fleetgov.models";

  /** The newest release as one signed package, which is not in Avro. */
  public static final String PACKAGES = "fleetgov.packages";

  public static final String DEAD_LETTERS = "fleetgov.dead-letters";

  private Topics() {}
}
