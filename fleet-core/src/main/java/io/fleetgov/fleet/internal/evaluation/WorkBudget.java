package io.fleetgov.fleet.internal.evaluation;

import java.util.HashMap;
import java.util.Map;

/**
 * Bounds the work that one vehicle can cause. Some states defeat the kernel, and then cost several
 * hundred times the usual. Work is counted in evaluations of the plain equations, about 0.1 us
 * each, or their worth in the kernel's steps. So a busy machine never takes it from a sound
 * vehicle. Thread-safe.
 */
public final class WorkBudget {
  /** What each sample brings with it. Sound driving needs up to 100, with three candidates. */
  public static final long PER_SAMPLE = 250;

  /** What a vehicle may overdraw. Sound driving has needed 400,000. */
  public static final long RESERVE = 6_000_000;

  /** Time pays debts off: a tenth of a core for each vehicle, and three tenths for all together. */
  private static final double REPAID_PER_MS = 1_000;

  private static final int REPAID_AT_ONCE = 3;
  private static final int MAX_DEBTORS = 10_000;

  private final Map<String, Long> debts = new HashMap<>();
  private long repaidUpToMs;

  /** What a vehicle has overdrawn. It is not stored, so a restart forgives it. */
  public synchronized long debtOf(String vehicleId, long nowMs) {
    if (nowMs - repaidUpToMs >= 1_000 || nowMs < repaidUpToMs || debts.isEmpty()) {
      double share = Math.min(1, (double) REPAID_AT_ONCE / debts.size());
      long repaid = (long) (Math.max(0, nowMs - repaidUpToMs) * REPAID_PER_MS * share);
      debts.replaceAll((id, debt) -> debt - repaid);
      debts.values().removeIf(debt -> debt <= 0);
      repaidUpToMs = nowMs;
    }
    return debts.getOrDefault(vehicleId, 0L);
  }

  public synchronized void setDebt(String vehicleId, long debt) {
    if (debt <= 0) {
      debts.remove(vehicleId);
    } else if (debts.size() < MAX_DEBTORS || debts.containsKey(vehicleId)) {
      debts.put(vehicleId, debt);
    }
  }
}
