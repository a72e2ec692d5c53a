package io.fleetgov.fleet.internal.summary;

import io.fleetgov.core.Health;
import io.fleetgov.core.Status;
import io.fleetgov.core.internal.Rms;
import io.fleetgov.core.internal.loop.ClosedLoop;
import java.util.Collections;
import java.util.EnumMap;
import java.util.Map;

/** The figures of one simulated vehicle's drive, which has no decision frames to sum. */
public final class DriveCounts {
  /** Command minus demand. */
  public final Rms lag = new Rms();

  public final UnservedDemand unserved = new UnservedDemand();
  private final Map<Health, Long> alarms = new EnumMap<>(Health.class);
  private long held;

  /** Takes the sample that a loop has just decided. */
  public void add(ClosedLoop loop) {
    lag.add(loop.command() - loop.clampedDemand());
    unserved.add(loop.unservedDemand());
    loop.health()
        .filter(health -> health != Health.OK)
        .ifPresent(health -> alarms.merge(health, 1L, Long::sum));
    held += loop.decision().status()[0] == Status.HELD ? 1 : 0;
  }

  /** The samples in each health but the good one. */
  public Map<Health, Long> alarms() {
    return Collections.unmodifiableMap(alarms);
  }

  public long held() {
    return held;
  }
}
