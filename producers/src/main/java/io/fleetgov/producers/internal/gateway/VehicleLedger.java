package io.fleetgov.producers.internal.gateway;

import io.fleetgov.core.internal.Text;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * For each vehicle, how far it is ahead of its rate, and which frames it is owed a confirmation of.
 *
 * <p>A vehicle may be a minute ahead. Past half of that its confirmations are held back, which
 * slows a vehicle that waits for them down to the rate, and costs it no frame. Past the whole, its
 * frames are not taken.
 */
final class VehicleLedger {
  static final double BURST_S = 60;

  /** A small frame costs as much work as one of this size. */
  static final int LEAST_FRAME_BYTES = 512;

  static final int MAX_VEHICLES = 100_000;

  private static final Logger LOG = LoggerFactory.getLogger(VehicleLedger.class);
  private static final long CONFIRM_EVERY_NS = Duration.ofSeconds(1).toNanos();
  private static final long FORGET_AFTER_NS = Duration.ofMinutes(1).toNanos();

  /** Half a vehicle's window. One that is sending a backlog need not wait out the second. */
  private static final int CONFIRM_AT_FRAMES = 16;

  /** A vehicle that is owed this many is not waiting for them. */
  private static final int MOST_OWED = 256;

  private final class Account {
    final List<Long> owed = new ArrayList<>();
    double debtBytes;
    long chargedNs;
    long confirmedNs;
    boolean warned;

    Account(long nowNs) {
      chargedNs = nowNs;
      confirmedNs = nowNs - CONFIRM_EVERY_NS;
    }

    double secondsAhead(long nowNs) {
      return Math.max(0, debtBytes / bytesPerS - (nowNs - chargedNs) / 1e9);
    }

    boolean isDue(long nowNs) {
      return owed.size() >= MOST_OWED
          || (secondsAhead(nowNs) <= BURST_S / 2
              && (owed.size() >= CONFIRM_AT_FRAMES || nowNs - confirmedNs >= CONFIRM_EVERY_NS));
    }
  }

  private final double bytesPerS;
  private final Map<String, Account> accounts = new HashMap<>();

  VehicleLedger(double bytesPerS) {
    this.bytesPerS = bytesPerS;
  }

  /** Charges a frame to its vehicle, or returns false. */
  synchronized boolean admit(String vehicleId, int bytes, long nowNs) {
    if (accounts.size() >= MAX_VEHICLES && !accounts.containsKey(vehicleId)) {
      return false;
    }
    Account account = accounts.computeIfAbsent(vehicleId, fresh -> new Account(nowNs));
    double aheadS = account.secondsAhead(nowNs);
    if (aheadS >= BURST_S) {
      if (!account.warned) {
        LOG.warn(
            "vehicle {} sends more than {} bytes a second; the excess is neither forwarded nor confirmed",
            Text.quote(vehicleId),
            Text.plain(bytesPerS));
      }
      account.warned = true;
      return false;
    }
    account.warned &= aheadS > 0;
    account.debtBytes = aheadS * bytesPerS + Math.max(LEAST_FRAME_BYTES, bytes);
    account.chargedNs = nowNs;
    return true;
  }

  /** Kafka holds this frame. */
  synchronized void owe(String vehicleId, long digest, long nowNs) {
    accounts.computeIfAbsent(vehicleId, forgotten -> new Account(nowNs)).owed.add(digest);
  }

  /** The digests to confirm now, by vehicle. It also forgets vehicles that have fallen silent. */
  synchronized Map<String, List<Long>> due(long nowNs, boolean closing) {
    Map<String, List<Long>> due = new HashMap<>();
    accounts.forEach(
        (vehicleId, account) -> {
          if (!account.owed.isEmpty() && (closing || account.isDue(nowNs))) {
            due.put(vehicleId, List.copyOf(account.owed));
            account.owed.clear();
            account.confirmedNs = nowNs;
          }
        });
    accounts
        .values()
        .removeIf(
            account ->
                nowNs - account.chargedNs > FORGET_AFTER_NS
                    && account.owed.isEmpty()
                    && account.secondsAhead(nowNs) == 0);
    return due;
  }

  /** Those heard in the last minute. */
  synchronized int vehicles() {
    return accounts.size();
  }
}
