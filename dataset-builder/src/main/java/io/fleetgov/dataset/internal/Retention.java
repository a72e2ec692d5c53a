package io.fleetgov.dataset.internal;

import io.fleetgov.avro.Split;
import java.time.Duration;

/**
 * How much a dataset keeps, and for how long.
 *
 * @param maxRows the cap on a version's rows
 * @param halfLife a row that is older than another by this much is half as likely to be kept
 */
public record Retention(int maxRows, Duration halfLife) {
  public static final Retention DEFAULT = new Retention(50_000, Duration.ofDays(1));

  /** The latest versions that are kept whatever uses them. */
  static final int VERSIONS_KEPT = 5;

  /** Seeds this far apart give consecutive numbers of one stream, which are well mixed. */
  private static final long SPLITMIX_STEP = 0x9e3779b97f4a7c15L;

  /** 70, 15 and 15 %, like the trips. */
  int maxRows(Split split) {
    int heldOut = (int) (maxRows * 15L / 100);
    return split == Split.TRAIN ? maxRows - 2 * heldOut : heldOut;
  }

  /**
   * Keeping the highest priorities draws a sample in proportion to {@code weight * 2^(t /
   * halfLife)} (Efraimidis and Spirakis), with {@code priority = ln(that) - ln(-ln u)}. The random
   * {@code u} comes from the sample's identity, so the order of reading plays no part.
   */
  double priority(String vehicleId, String tripId, long sequence, long labelledMs, double weight) {
    long trip = splitMix(((long) vehicleId.hashCode() << 32) + tripId.hashCode());
    double u = (splitMix(trip + sequence * SPLITMIX_STEP) >>> 11) * 0x1p-53;
    return Math.log(weight)
        + Math.log(2) * labelledMs / halfLife.toMillis()
        - Math.log(-Math.log(u));
  }

  /** The first number of {@code new SplittableRandom(seed)}, without making one for each row. */
  static long splitMix(long seed) {
    long z = seed + SPLITMIX_STEP;
    z = (z ^ (z >>> 30)) * 0xbf58476d1ce4e5b9L;
    z = (z ^ (z >>> 27)) * 0x94d049bb133111ebL;
    return z ^ (z >>> 31);
  }
}
