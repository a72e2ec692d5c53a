package io.fleetgov.logs.internal.signals;

import io.fleetgov.core.internal.Text;
import io.fleetgov.schemas.internal.UserOption;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Walks along one series, with a sample on either side of the time that it was last asked for. */
final class Track {
  /** So many late samples in a row are stragglers. More are a clock that was set back. */
  private static final int MAX_LATE = 3;

  final Pace pace;
  private final Series series;
  private final Series.Cursor cursor;
  private final Treatment treatment;
  private @Nullable Sample before;
  private @Nullable Sample after;

  /** Whether the recording paused after {@code before}. */
  private boolean lapsed;

  Track(Series series, Pace pace, Treatment treatment) {
    this.series = series;
    this.pace = pace;
    this.treatment = treatment;
    cursor = series.cursors().get();
    after = nextInOrder(Double.NEGATIVE_INFINITY);
  }

  /** Moves on by one sample, and returns it. Null at the end. */
  @Nullable Sample step() {
    Sample reached = after;
    if (reached != null) {
      before = reached;
      after = nextInOrder(reached.timeS());
      lapsed = false;
    }
    return reached;
  }

  /** Moves on to a time, and returns how many samples that passed. */
  long reach(double timeS) {
    long passed = 0;
    for (; after != null && after.timeS() <= timeS; passed++) {
      step();
    }
    return passed;
  }

  double share() {
    return cursor.share();
  }

  /** The signal by which messages call the series. */
  int signal() {
    return series.signals().get(0);
  }

  /** Whether a series with a steady rate has no samples near the time reached. */
  boolean isInGap() {
    return before == null || after == null || after.timeS() - before.timeS() > pace.gapS();
  }

  /** Ends the hold of a value that is stored only when it changes. */
  void lapseIfNoLaterThan(double timeS) {
    lapsed |= pace.onChange() && before != null && before.timeS() <= timeS;
  }

  /**
   * Writes its signals' values at the time reached into their places.
   *
   * @param sameS a sample that is nearer than this counts as taken at that time
   */
  void fill(double[] values, Map<Integer, String> lacks, double timeS, double sameS) {
    double sinceS = before == null ? Double.POSITIVE_INFINITY : timeS - before.timeS();
    double untilS = after == null ? Double.POSITIVE_INFINITY : after.timeS() - timeS;
    Sample own = Math.min(sinceS, untilS) > sameS ? null : sinceS <= untilS ? before : after;

    for (int i = 0; i < series.signals().size(); i++) {
      int place = series.signals().get(i);
      Signal signal = treatment.signal(place);
      String lack = own == null ? lack(signal, sinceS) : null;
      values[place] =
          own != null ? own.values()[i] : lack != null ? Double.NaN : between(i, signal, timeS);
      if (!Double.isNaN(values[place])) {
        treatment.count(place, own == null);
      } else if (lack != null) {
        lacks.put(place, lack);
      }
    }
  }

  private @Nullable String lack(Signal signal, double sinceS) {
    if (before == null) {
      return "has had no sample yet";
    } else if (lapsed) {
      return "has had no sample since the recording paused,";
    } else if (isHeld(signal) ? sinceS <= pace.gapS() : !isInGap()) {
      return null;
    }
    return after == null ? "has no more samples" : "has a gap";
  }

  private boolean isHeld(Signal signal) {
    return signal.isHeld() || pace.onChange();
  }

  private double between(int index, Signal signal, double timeS) {
    Sample from = Objects.requireNonNull(before);
    double start = from.values()[index];
    if (isHeld(signal)) {
      return start;
    }
    Sample to = Objects.requireNonNull(after);
    double end = to.values()[index];
    // A line from a wild value to a sound one would pass through values that look sound.
    if (!signal.trusted().contains(start) || !signal.trusted().contains(end)) {
      return signal.trusted().contains(start) ? end : start;
    }
    return start + (end - start) * (timeS - from.timeS()) / (to.timeS() - from.timeS());
  }

  private @Nullable Sample nextInOrder(double latestS) {
    int late = 0;
    for (Sample sample; (sample = cursor.next()) != null; ) {
      if (sample.timeS() >= latestS) {
        return sample;
      } else if (sample.timeS() < latestS && ++late > MAX_LATE) {
        throw treatment.refusal(
            signal(),
            Text.format(
                "has its time go back by %s s near line %d; sort or split the file, or name its vehicles with %s vehicle=NAME",
                Text.plain(Pace.rounded(latestS - sample.timeS())),
                sample.line(),
                UserOption.COLUMN));
      }
      treatment.leaveOut(signal(), "out of order, or with no time", 1);
    }
    return null;
  }
}
