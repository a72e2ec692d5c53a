package io.fleetgov.logs.internal.files;

import io.fleetgov.core.internal.Text;
import io.fleetgov.logs.internal.signals.Pace;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** How steadily a log's vehicles are sampled, each judged by its own rate at the time. */
final class Cadence {
  /** The usual step is the median of so many. */
  private static final int BLOCK_STEPS = 16;

  private static final double IRREGULAR_SHARE = 0.25;

  private final @Nullable Double maxStepS;
  private final List<Track> tracks = new ArrayList<>();
  private final Map<Double, Long> countsByUsualStepS = new TreeMap<>();
  private final Findings gaps = new Findings();
  private final Findings backwards = new Findings();
  private final Findings repeated = new Findings();
  private long irregular;
  private double longestGapS;

  /** With no {@code maxStepS}, a gap is a step of several usual ones. */
  Cadence(@Nullable Double maxStepS) {
    this.maxStepS = maxStepS;
  }

  static boolean isIrregular(double stepS, double usualS) {
    return Math.abs(stepS - usualS) > IRREGULAR_SHARE * usualS;
  }

  Track newTrack() {
    Track track = new Track();
    tracks.add(track);
    return track;
  }

  /** Judges the steps that are still waiting. */
  void finish() {
    tracks.forEach(Track::judge);
  }

  /** The commonest, to three digits; NaN if there is no step. */
  double usualStepS() {
    return countsByUsualStepS.entrySet().stream()
        .max(Map.Entry.comparingByValue())
        .map(Map.Entry::getKey)
        .orElse(Double.NaN);
  }

  /** Rows that are no later than their vehicle's row before. */
  long notAdvancing() {
    return backwards.count() + repeated.count();
  }

  Map<String, Number> details() {
    Map<String, Number> details = new LinkedHashMap<>();
    details.put("step_s", usualStepS());
    details.put("irregular_steps", irregular);
    details.put("repeated_times", repeated.count());
    details.put("rows_out_of_order", backwards.count());
    details.put("gaps", gaps.count());
    details.put("longest_gap_s", longestGapS);
    return details;
  }

  List<String> describe() {
    List<String> lines = new ArrayList<>(gaps.describe());
    lines.addAll(backwards.describe());
    lines.addAll(repeated.describe());
    if (irregular > 0) {
      lines.add(irregular + " step(s) differ from the usual by over a quarter");
    }
    return lines;
  }

  /** One vehicle's times. */
  final class Track {
    private final double[] stepsS = new double[BLOCK_STEPS];
    private final long[] lines = new long[BLOCK_STEPS];
    private int waiting;
    private double usualS = Double.NaN;
    private double latestS = Double.NaN;
    private double lastS = Double.NaN;

    void take(long line, double timeS) {
      if (timeS == lastS) {
        repeated.add(line, "the time repeats with other values; both rows are used");
      } else if (timeS < lastS) {
        backwards.add(line, "time goes back; the row is used where it stands");
      } else if (!Double.isNaN(lastS)) {
        // After a straggler the step is from the latest time, and after a clock's reset from the
        // last.
        stepsS[waiting] = FileSummary.elapsedS(timeS > latestS ? latestS : lastS, timeS);
        lines[waiting++] = line;
        if (waiting == BLOCK_STEPS) {
          judge();
        }
      }
      latestS = timeS < latestS ? latestS : timeS;
      lastS = timeS;
    }

    private void judge() {
      if (waiting == 0) {
        return;
      } else if (waiting > BLOCK_STEPS / 2 || Double.isNaN(usualS)) {
        double[] sorted = Arrays.copyOf(stepsS, waiting);
        Arrays.sort(sorted);
        usualS = sorted[(waiting - 1) / 2];
      }
      countsByUsualStepS.merge(Pace.rounded(usualS), (long) waiting, Long::sum);
      for (int i = 0; i < waiting; i++) {
        if (stepsS[i] > (maxStepS != null ? maxStepS : Pace.GAP_STEPS * usualS)) {
          gaps.add(lines[i], "it follows a gap of " + Text.plain(Pace.rounded(stepsS[i])) + " s");
          longestGapS = Math.max(longestGapS, stepsS[i]);
        } else if (isIrregular(stepsS[i], usualS)) {
          irregular++;
        }
      }
      waiting = 0;
    }
  }
}
