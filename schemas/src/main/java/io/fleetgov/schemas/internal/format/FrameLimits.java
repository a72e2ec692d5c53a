package io.fleetgov.schemas.internal.format;

/** What a telemetry frame may hold. Senders and the stream governor both keep to it. */
public final class FrameLimits {
  public static final int DEFAULT_SAMPLES = 50;

  /** Bounds the work of one record, which must fit well within a Kafka transaction. */
  public static final int MAX_SAMPLES = 1_000;

  /** Once decompressed. It is twice what Kafka takes uncompressed by default. */
  public static final int MAX_BYTES = 2 << 20;

  /** A dead letter has room for a key and a value of that size. */
  public static final int MAX_LETTER_BYTES = 5 << 20;

  /** For vehicle and trip ids, which become keys. */
  public static final int MAX_ID_CHARS = 256;

  private FrameLimits() {}
}
