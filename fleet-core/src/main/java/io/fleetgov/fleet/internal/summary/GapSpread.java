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

  /**
   * At first a list of buckets and counts in turn, since most histograms are of one frame. Once
   * that is full, a count for each bucket.
   */
  private long[] slots = NONE;

  private int listed;
  private boolean dense;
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
    GapSpread all = new GapSpread();
    all.dense = true;
    all.addAll(this);
    long wanted = (Arrays.stream(all.slots).sum() * percent + 99) / 100;
    int bucket = -1;
    for (long seen = 0; seen < wanted && bucket + 1 < all.slots.length; ) {
      seen += all.slots[++bucket];
    }
    double middleA = Double.longBitsToDouble((2 * (FIRST_RANK + bucket) + 1) << (51 - BITS));
    return Math.min(worstA, bucket <= 0 ? 0 : middleA);
  }

  long heapBytes() {
    return (long) Long.BYTES * slots.length;
  }

  void write(Packer out) {
    out.real(worstA);
    out.whole(dense ? Arrays.stream(slots).filter(count -> count > 0).count() : listed / 2);
    forEach((bucket, count) -> out.whole(count).whole(bucket));
  }

  void read(Unpacker in) {
    worstA = in.real();
    int entries = in.count();
    dense = 2L * entries > MAX_LISTED;
    slots = dense || entries == 0 ? NONE : new long[2 * entries];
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
      each.take((int) slots[i], slots[i + 1]);
    }
    for (int bucket = 0; dense && bucket < slots.length; bucket++) {
      if (slots[bucket] > 0) {
        each.take(bucket, slots[bucket]);
      }
    }
  }

  private void add(int bucket, long count) {
    if (dense) {
      if (bucket >= slots.length) {
        slots = Arrays.copyOf(slots, bucket + (1 << BITS));
      }
      slots[bucket] += count;
    } else if (listed > 0 && slots[listed - 2] == bucket) {
      slots[listed - 1] += count;
    } else if (listed < MAX_LISTED) {
      if (listed == slots.length) {
        slots = Arrays.copyOf(slots, Math.max(16, Math.min(MAX_LISTED, 4 * listed)));
      }
      slots[listed++] = bucket;
      slots[listed++] = count;
    } else {
      long[] list = slots;
      slots = NONE;
      listed = 0;
      dense = true;
      for (int i = 0; i < MAX_LISTED; i += 2) {
        add((int) list[i], list[i + 1]);
      }
      add(bucket, count);
    }
  }
}
