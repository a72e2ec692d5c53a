package io.fleetgov.fleet.internal.stages;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/** Two sums over each vehicle's samples: one for a candidate, and one for the model in service. */
final class ByVehicle {
  /** Bounds the memory. Vehicles past it share entries. */
  private static final int MAX_VEHICLES = 50_000;

  private static final int SHARED_ENTRIES = 1_000;

  /** Of one vehicle, or of several. */
  record Sums(long samples, double own, double reference) {
    static final Sums NONE = new Sums(0, 0, 0);

    Sums plus(Sums more) {
      return new Sums(samples + more.samples, own + more.own, reference + more.reference);
    }
  }

  /** Decides between equal scores, so that the order in which vehicles were heard does not. */
  private static final Comparator<Sums> BY_SIZE =
      Comparator.comparingLong(Sums::samples)
          .thenComparingDouble(Sums::own)
          .thenComparingDouble(Sums::reference);

  private final Map<String, Integer> places = new HashMap<>();

  /** Each vehicle's three numbers in a row, since the trainer goes through all at each poll. */
  private double[] table = new double[3];

  void add(String vehicleId, Sums more) {
    if (more.samples > 0) {
      boolean hasRoom = places.size() < MAX_VEHICLES || places.containsKey(vehicleId);
      int at =
          3
              * places.computeIfAbsent(
                  hasRoom ? vehicleId : "\0" + vehicleId.hashCode() % SHARED_ENTRIES,
                  fresh -> places.size());
      if (at == table.length) {
        table = Arrays.copyOf(table, 2 * at);
      }
      table[at] += (double) more.samples;
      table[at + 1] += more.own;
      table[at + 2] += more.reference;
    }
  }

  int vehicles() {
    return places.size();
  }

  /**
   * The samples, where the busiest {@code quorum - 1} vehicles count for no more than the next one.
   * So it is 0 with fewer vehicles than the quorum.
   */
  long samples(int quorum) {
    if (vehicles() < quorum) {
      return 0;
    }
    double[] samples = scores(Sums::samples);
    boolean[] busiest = new boolean[vehicles()];
    double most = 0;
    for (int taken = 0; taken < quorum; taken++) {
      most = samples[markHighest(samples, 1, busiest)];
    }
    long total = 0;
    for (double each : samples) {
      total += (long) Math.min(most, each);
    }
    return total;
  }

  /**
   * The total without the {@code outliers} vehicles that score highest, and without as many of the
   * lowest as still leaves one.
   */
  Sums trimmed(int outliers, ToDoubleFunction<Sums> score) {
    double[] scores = scores(score);
    boolean[] leftOut = new boolean[vehicles()];
    for (int taken = 0; taken < Math.min(outliers, vehicles()); taken++) {
      markHighest(scores, 1, leftOut);
    }
    for (int taken = 0; taken < Math.min(outliers, vehicles() - outliers - 1); taken++) {
      markHighest(scores, -1, leftOut);
    }
    Sums total = Sums.NONE;
    for (int place = 0; place < leftOut.length; place++) {
      total = leftOut[place] ? total : total.plus(sumsAt(place));
    }
    return total;
  }

  private double[] scores(ToDoubleFunction<Sums> score) {
    double[] scores = new double[vehicles()];
    Arrays.setAll(scores, place -> score.applyAsDouble(sumsAt(place)));
    return scores;
  }

  /** Of those not yet marked, of which there must be one, by {@code sign * score}. */
  private int markHighest(double[] scores, int sign, boolean[] marked) {
    int best = -1;
    for (int place = 0; place < scores.length; place++) {
      if (!marked[place]) {
        int order = best < 0 ? 1 : sign * Double.compare(scores[place], scores[best]);
        if (order > 0 || (order == 0 && BY_SIZE.compare(sumsAt(place), sumsAt(best)) > 0)) {
          best = place;
        }
      }
    }
    marked[best] = true;
    return best;
  }

  private Sums sumsAt(int place) {
    return new Sums((long) table[3 * place], table[3 * place + 1], table[3 * place + 2]);
  }
}
