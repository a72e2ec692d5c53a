package io.fleetgov.kafka.internal;

/** What a topic gets that fleetgov makes itself. */
public final class TopicDefaults {
  /** Of telemetry, decisions and labels, on a single broker. */
  public static final int PARTITIONS = 4;

  /** The same on several. It divides evenly among 2, 3, 4 or 6 threads. */
  public static final int CLUSTER_PARTITIONS = 12;

  public static final int REPLICAS = 3;

  private TopicDefaults() {}

  /** A write waits for a second copy, unless losing one broker would then stop all writes. */
  public static int minInSyncReplicas(int replicas) {
    return replicas >= REPLICAS ? 2 : 1;
  }
}
