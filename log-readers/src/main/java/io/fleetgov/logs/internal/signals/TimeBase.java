package io.fleetgov.logs.internal.signals;

import io.fleetgov.core.internal.Text;
import io.fleetgov.schemas.internal.UserOption;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Brings one vehicle's signals to the times of its fastest measurement. Demands and commands are
 * held, measurements are interpolated, and nothing is carried over a gap.
 */
public final class TimeBase {
  /**
   * The messages of one control cycle reach a logger one after another. A sample that is within
   * this share of a step counts as simultaneous, if it comes at the rows' own rate.
   */
  private static final double SAME_CYCLE_SHARE = 0.24;

  /** The same at any other rate. */
  private static final double SAME_TIME_SHARE = 0.14;

  /** Steps that differ by less are of one rate. */
  private static final double RATE_TOLERANCE = 0.1;

  private final List<Signal> signals;
  private final List<Series> series;
  private final List<Pace> paces;
  private final int leader;

  /**
   * Between them, the series have each signal once. A longer step than {@code maxStepS} is a gap.
   */
  public TimeBase(List<Signal> signals, List<Series> series, @Nullable Double maxStepS) {
    this.signals = signals;
    this.series = series;
    paces = series.stream().map(each -> Pace.of(each, signals, maxStepS)).toList();
    int best = 0;
    for (int i = 1; i < series.size(); i++) {
      boolean faster = paces.get(i).stepS() < (1 - RATE_TOLERANCE) * paces.get(best).stepS();
      best = (measures(i) == measures(best) ? faster : measures(i)) ? i : best;
    }
    leader = best;
  }

  /** Each sample has the values of all signals, in their order. */
  public Series.Cursor open(Treatment treatment) {
    if (series.size() > 1) {
      return new Pass(treatment);
    }
    treatment.begin(series.get(0), paces.get(0), true);
    return series.get(0).cursors().get();
  }

  /** A signal's first values as they were logged. */
  public double[] ownValues(int signal, int count) {
    Series own =
        series.stream().filter(each -> each.signals().contains(signal)).findFirst().orElseThrow();
    int index = own.signals().indexOf(signal);
    return own.first(count).stream().mapToDouble(sample -> sample.values()[index]).toArray();
  }

  private boolean measures(int index) {
    return series.get(index).signals().stream()
        .anyMatch(signal -> signals.get(signal).kind() == Signal.Kind.MEASURED);
  }

  private double sameS(Pace pace) {
    double stepS = paces.get(leader).stepS();
    if (Double.isInfinite(stepS)) {
      return 0;
    } else if (Math.abs(pace.stepS() / stepS - 1) < RATE_TOLERANCE) {
      return SAME_CYCLE_SHARE * stepS;
    }
    return SAME_TIME_SHARE * Math.min(stepS, pace.stepS());
  }

  private final class Pass implements Series.Cursor {
    private final Treatment treatment;
    private final List<Track> tracks = new ArrayList<>();
    private final double[] sameS = paces.stream().mapToDouble(TimeBase.this::sameS).toArray();
    private final Track base;
    private double lastS = Double.NaN;

    Pass(Treatment treatment) {
      this.treatment = treatment;
      for (int i = 0; i < series.size(); i++) {
        if (paces.get(i).crowded()) {
          throw treatment.refusal(
              series.get(i).signals().get(0),
              "often has several values at one time, so the signals cannot be matched; save finer times, or name its vehicles with "
                  + UserOption.COLUMN
                  + " vehicle=NAME");
        }
        treatment.begin(series.get(i), paces.get(i), i == leader);
        tracks.add(new Track(series.get(i), paces.get(i), treatment));
      }
      base = tracks.get(leader);
    }

    @Override
    public @Nullable Sample next() {
      Sample lead = base.step();
      if (lead == null) {
        passUnmatched(Double.POSITIVE_INFINITY);
        return null;
      }
      double timeS = lead.timeS();
      if (Double.isNaN(lastS)) {
        passUnmatched(timeS);
      } else if (timeS - lastS > base.pace.gapS()) {
        crossGap((lastS + timeS) / 2);
      }
      lastS = timeS;
      double[] values = new double[signals.size()];
      Map<Integer, String> lacks = new HashMap<>();
      for (int i = 0; i < sameS.length; i++) {
        if (i != leader) {
          tracks.get(i).reach(timeS);
        }
        tracks.get(i).fill(values, lacks, timeS, sameS[i]);
      }
      return new Sample(lead.line(), timeS, values, lacks);
    }

    @Override
    public double share() {
      return base.share();
    }

    /** Where no signal went on, the logger was off, and would have missed a change. */
    private void crossGap(double middleS) {
      List<Track> others = tracks.stream().filter(track -> track != base).toList();
      others.forEach(track -> track.reach(middleS));
      double pauseS = 2 * (middleS - lastS);
      if (others.stream().allMatch(track -> track.pace.gapS() > pauseS || track.isInGap())) {
        others.forEach(track -> track.lapseIfNoLaterThan(lastS + base.pace.stepS()));
      }
    }

    /** A sensor that starts late or dies early must not shorten the log in silence. */
    private void passUnmatched(double untilS) {
      for (int i = 0; i < sameS.length; i++) {
        Track track = tracks.get(i);
        long passed = i == leader ? 0 : track.reach(untilS);
        if (passed > Pace.GAP_STEPS && measures(i)) {
          String lead = Text.quote(signals.get(base.signal()).name());
          treatment.leaveOut(
              track.signal(),
              (Double.isFinite(untilS) ? "before the first of " : "after the last of ") + lead,
              passed);
        }
      }
    }
  }
}
