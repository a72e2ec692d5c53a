package io.fleetgov.dataset.internal;

import io.fleetgov.avro.DatasetRow;
import io.fleetgov.avro.Split;
import io.fleetgov.avro.StratumRows;
import io.fleetgov.core.Interval;
import io.fleetgov.fleet.internal.summary.WindowBands;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * A kind of sample that a dataset's training rows are balanced over.
 *
 * @param band which fifth of the window the previous command lies in, from 0
 * @param binding the constraint that holds the label back, as in a {@link DatasetRow}
 */
public record Stratum(int band, boolean rising, String binding) {

  public static final Comparator<Stratum> ORDER =
      Comparator.comparingInt(Stratum::band)
          .thenComparing(Stratum::rising)
          .thenComparing(Stratum::binding);

  public static Stratum of(DatasetRow row, Interval window) {
    return new Stratum(
        WindowBands.of(row.getPreviousA(), window),
        row.getDemandA() > row.getPreviousA(),
        row.getBinding());
  }

  /** The training rows of each stratum that has any, in order. */
  static List<StratumRows> countTraining(List<DatasetRow> rows, Interval window) {
    Map<Stratum, Long> counts = new TreeMap<>(ORDER);
    rows.stream()
        .filter(row -> row.getSplit() == Split.TRAIN)
        .forEach(row -> counts.merge(of(row, window), 1L, Long::sum));
    return counts.entrySet().stream()
        .map(
            count ->
                new StratumRows(
                    count.getKey().band,
                    count.getKey().rising,
                    count.getKey().binding,
                    count.getValue()))
        .toList();
  }
}
