package io.fleetgov.schemas.internal.kafka;

/** What a topic gets that fleetgov makes itself. */
public final class TopicDefaults {
  /** Of telemetry, decisions and labels. */
  public static final int PARTITIONS = 4;

  private TopicDefaults() {}
}
