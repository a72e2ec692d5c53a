package io.fleetgov.core.internal.profile;

import io.fleetgov.core.Interval;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Kinds of generated driving. The same seed gives the same profile, of the length asked or more.
 */
public enum Driving {
  /** Stop and go below 60 km/h. */
  CITY,
  /** Changes of pace between 70 and 130 km/h. */
  HIGHWAY,
  /** Random levels across the window, each held for 1 to 4 s. */
  STEPS;

  public DemandProfile generate(long seed, double durationS, LoadFollowing rule, Interval window) {
    SplittableRandom random = new SplittableRandom(seed);
    int seconds = (int) Math.ceil(durationS);
    return switch (this) {
      case CITY -> drive(speedsMS(random, seconds, new Interval(6, 16.5), 0.4, 2), rule, window);
      case HIGHWAY -> drive(speedsMS(random, seconds, new Interval(19.5, 36), 0, 1), rule, window);
      case STEPS -> steps(random, durationS, window);
    };
  }

  /** A driver who picks a speed, heads for it unevenly, and after a while picks another. */
  private static double[] speedsMS(
      SplittableRandom random, int seconds, Interval cruiseMS, double stopShare, double brisk) {
    double[] speedsMS = new double[seconds + 1];
    speedsMS[0] = cruiseMS.at(random.nextDouble());
    double targetMS = 0;
    double limitMS2 = 0;
    int nextChoice = 1;
    for (int second = 1; second <= seconds; second++) {
      if (second == nextChoice) {
        boolean stop = targetMS > 0 && random.nextDouble() < stopShare;
        targetMS = stop ? 0 : cruiseMS.at(random.nextDouble());
        limitMS2 = brisk * random.nextDouble(0.3, 1);
        nextChoice += random.nextInt(6, 18);
      }
      double speedMS = speedsMS[second - 1];
      double wantedMS2 = Math.max(-brisk, Math.min(limitMS2, (targetMS - speedMS) / 2));
      double jitterMS2 = targetMS > 0 ? random.nextDouble(-0.12, 0.12) * brisk : -0.3;
      speedsMS[second] = Math.max(0, speedMS + wantedMS2 + jitterMS2);
    }
    return speedsMS;
  }

  private static DemandProfile drive(double[] speedsMS, LoadFollowing rule, Interval window) {
    double[] timesS = IntStream.range(0, speedsMS.length).asDoubleStream().toArray();
    Trace level = new Trace(timesS, new double[timesS.length]);
    return Profiles.ofSpeed(new Trace(timesS, speedsMS), level, rule, window);
  }

  private static DemandProfile steps(SplittableRandom random, double durationS, Interval window) {
    DoubleStream.Builder timesS = DoubleStream.builder().add(0);
    DoubleStream.Builder levels = DoubleStream.builder().add(window.at(random.nextDouble()));
    for (double timeS = 0; timeS < durationS; ) {
      timeS += random.nextDouble(1, 4);
      timesS.add(timeS);
      levels.add(window.at(random.nextDouble()));
    }
    return Profiles.ofCurrent(new Trace(timesS.build().toArray(), levels.build().toArray()));
  }
}
