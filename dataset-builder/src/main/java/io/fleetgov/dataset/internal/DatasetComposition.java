package io.fleetgov.dataset.internal;

import io.fleetgov.avro.DatasetSegment;
import io.fleetgov.avro.DatasetSnapshot;
import io.fleetgov.avro.Split;
import io.fleetgov.core.Interval;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;

/**
 * What one version of a dataset is made of.
 *
 * @param trainingRows of each stratum that has any, in order
 * @param recordings of the fleet's demand
 */
public record DatasetComposition(Map<Stratum, Long> trainingRows, long recordings) {

  /** Reads every row of the version. */
  public static DatasetComposition of(
      DatasetFolder folder, DatasetSnapshot snapshot, Interval window) {
    Map<Stratum, Long> strata = new TreeMap<>(Stratum.ORDER);
    folder.forEachRow(
        snapshot,
        row -> {
          if (row.getSplit() == Split.TRAIN) {
            strata.merge(Stratum.of(row, window), 1L, Long::sum);
          }
        });
    return new DatasetComposition(
        Collections.unmodifiableMap(strata),
        snapshot.getRecordings().stream().mapToLong(DatasetSegment::getRows).sum());
  }
}
