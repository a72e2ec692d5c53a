package io.fleetgov.logs.internal.signals;

import io.fleetgov.core.internal.Text;
import io.fleetgov.schemas.internal.BadInputException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;

/** What one pass has done to each of a recording's signals, over all of its vehicles. */
public final class Treatment {
  private final List<Signal> signals;
  private final Function<String, BadInputException> refusals;
  private final long[] rows;
  private final long[] filled;
  private final Map<Integer, Pace> paces = new HashMap<>();
  private final Set<Integer> leading = new HashSet<>();
  private final Map<String, Long> leftOut = new LinkedHashMap<>();

  /** {@code refusals} adds the file's name to a message. */
  public Treatment(List<Signal> signals, Function<String, BadInputException> refusals) {
    this.signals = signals;
    this.refusals = refusals;
    rows = new long[signals.size()];
    filled = new long[signals.size()];
  }

  /** A phrase such as "held at 297 of 300 rows; logged when it changes". */
  public String describe(int signal) {
    Pace pace = paces.get(signal);
    if (pace == null) {
      return "as logged";
    }
    String done =
        leading.contains(signal) && filled[signal] == 0
            ? "gives the rows their times"
            : filled[signal] == 0
                ? "has a sample at each row"
                : Text.format(
                    "%s at %d of %d rows",
                    signals.get(signal).isHeld() || pace.onChange() ? "held" : "interpolated",
                    filled[signal],
                    rows[signal]);
    if (pace.onChange()) {
      return done + "; logged when it changes";
    }
    return Double.isFinite(pace.stepS())
        ? done + "; logged every " + Text.plain(Pace.rounded(pace.stepS())) + " s"
        : done;
  }

  /** Whether any of its values is not one that was logged. */
  public boolean isFilled(int signal) {
    return filled[signal] > 0;
  }

  public List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    for (int i = 0; i < rows.length; i++) {
      Signal signal = signals.get(i);
      if (isFilled(i)
          && signal.kind() != Signal.Kind.SECONDARY
          && !Objects.requireNonNull(paces.get(i)).onChange()) {
        warnings.add(
            Text.quote(signal.name())
                + " is "
                + describe(i)
                + (signal.isHeld() ? ", so a change may show that much late" : ""));
      } else if (isFilled(i) && Objects.requireNonNull(paces.get(i)).bursts()) {
        warnings.add(
            Text.quote(signal.name())
                + " never repeats a value, so its pauses are taken for holds and not for dropouts");
      }
    }
    if (signals.size() == 1 && paces.containsKey(0) && paces.get(0).onChange()) {
      warnings.add(
          Text.quote(signals.get(0).name())
              + " seems to be logged when it changes, so its last value is not held for any time");
    }
    leftOut.forEach((what, count) -> warnings.add(count + what));
    return warnings;
  }

  Signal signal(int place) {
    return signals.get(place);
  }

  void begin(Series series, Pace pace, boolean leads) {
    series.signals().forEach(signal -> paces.putIfAbsent(signal, pace));
    leading.addAll(leads ? series.signals() : List.of());
  }

  void count(int signal, boolean isFilled) {
    rows[signal]++;
    filled[signal] += isFilled ? 1 : 0;
  }

  void leaveOut(int signal, String why, long samples) {
    String name = Text.quote(signals.get(signal).name());
    leftOut.merge(" sample(s) of " + name + " are left out, being " + why, samples, Long::sum);
  }

  BadInputException refusal(int signal, String why) {
    return refusals.apply(Text.quote(signals.get(signal).name()) + " " + why);
  }
}
