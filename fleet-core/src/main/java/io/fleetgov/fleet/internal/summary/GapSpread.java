package io.fleetgov.fleet.internal.summary;

import io.fleetgov.schemas.internal.format.Packer;
import io.fleetgov.schemas.internal.format.Unpacker;
import java.util.Arrays;

/** A histogram of the sizes of gaps. Percentiles are right to 1 %, or to a microampere. */
public final class GapSpread {
  /** Each doubling has 2^6 buckets, whose middles are within 0.8 % of all that they hold. */
  private static final int BITS = 6;

  /** Bucket 0 has the sizes below 2^-20 A. */
  private static final long FIRST_RANK = rankOf(0x1p-20) - 1;

  /** The last has those from 2^30 A on, which no sound decision comes near. */
  private static final int BUCKETS = (int) (rankOf(0x1p30) - FIRST_RANK) + 1;

  private static final int MAX_LISTED = 256;
  private static final long[] NONE = {};
  private static final char[] NO_COUNTS = {};

  /** Buckets and counts in turn, while they are few: most histograms are of one frame. */
  private long[] list = NONE;

  private int listed;

  /** Then a count for each bucket. They are small, since there are several for each vehicle. */
  private char[] counts = NO_COUNTS;

  /** What has overflowed those. */
  private long[] carried = NONE;

  private double worstA = Double.NaN;

  void add(double gapA) {
    double sizeA = Math.abs(gapA);
    add((int) Math.max(0, Math.min(BUCKETS - 1, rankOf(sizeA) - FIRST_RANK)), 1);
    worstA = worstA > sizeA ? worstA : sizeA;
  }

  void addAll(GapSpread other) {
    other.forEach(this::add);
    worstA = Performance.larger(worstA, other.worstA);
  }

  /** NaN for no gaps. */
  public double worstA() {
    return worstA;
  }

  public double percentileA(int percent) {
    long[] all = new long[BUCKETS];
    forEach((bucket, count) -> all[bucket] += count);
    long wanted = (Arrays.stream(all).sum() * percent + 99) / 100;
    int bucket = -1;
    for (long seen = 0; seen < wanted && bucket + 1 < all.length; ) {
      seen += all[++bucket];
    }
    double middleA = Double.longBitsToDouble((2 * (FIRST_RANK + bucket) + 1) << (51 - BITS));
    return Math.min(worstA, bucket <= 0 ? 0 : middleA);
  }

  /** Takes over another's counts. Both keep their worst gaps. */
  void takeCountsOf(GapSpread other) {
    other.forEach(this::add);
    other.list = NONE;
    other.listed = 0;
    other.counts = NO_COUNTS;
    other.carried = NONE;
  }

  long heapBytes() {
    return (long) Long.BYTES * (list.length + carried.length) + 2L * counts.length;
  }

  void write(Packer out) {
    int[] entries = {0};
    forEach((bucket, count) -> entries[0]++);
    out.real(worstA).whole(entries[0]);
    forEach((bucket, count) -> out.whole(count).whole(bucket));
  }

  void read(Unpacker in) {
    worstA = in.real();
    int entries = in.count();
    list = entries == 0 ? NONE : new long[(int) Math.min(MAX_LISTED, 2L * entries)];
    for (int i = 0; i < entries; i++) {
      long count = in.whole();
      in.require(count > 0);
      add(in.index(BUCKETS), count);
    }
  }

  /** The bits of a positive double rise with its logarithm. */
  private static long rankOf(double size) {
    return Double.doubleToRawLongBits(size) >>> (52 - BITS);
  }

  private interface Bucket {
    void take(int bucket, long count);
  }

  private void forEach(Bucket each) {
    for (int i = 0; i < listed; i += 2) {
      each.take((int) list[i], list[i + 1]);
    }
    for (int bucket = 0; bucket < counts.length; bucket++) {
      long count = counts[bucket] + (bucket < carried.length ? carried[bucket] : 0);
      if (count > 0) {
        each.take(bucket, count);
      }
    }
  }

  private void add(int bucket, long count) {
    if (counts.length > 0) {
      count(bucket, count);
    } else if (listed > 0 && list[listed - 2] == bucket) {
      list[listed - 1] += count;
    } else if (listed < MAX_LISTED) {
      if (listed == list.length) {
        list = Arrays.copyOf(list, Math.max(16, Math.min(MAX_LISTED, 4 * listed)));
      }
      list[listed++] = bucket;
      list[listed++] = count;
    } else {
      for (int i = 0; i < listed; i += 2) {
        count((int) list[i], list[i + 1]);
      }
      list = NONE;
      listed = 0;
      count(bucket, count);
    }
  }

  private void count(int bucket, long more) {
    if (bucket >= counts.length) {
      counts = Arrays.copyOf(counts, bucket + (1 << BITS));
    }
    long sum = counts[bucket] + more;
    if (sum > Character.MAX_VALUE) {
      if (bucket >= carried.length) {
        carried = Arrays.copyOf(carried, bucket + (1 << BITS));
      }
      carried[bucket] += sum;
      sum = 0;
    }
    counts[bucket] = (char) sum;
  }
}
