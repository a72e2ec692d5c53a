package io.fleetgov.logs.internal.signals;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The samples of signals that share their times. They can be read any number of times.
 *
 * @param signals for each of a sample's values, which of the recording's signals it is
 */
public record Series(List<Integer> signals, Supplier<Cursor> cursors) {
  /** One pass over samples, in the order in which they were logged. */
  public interface Cursor {
    /** Null at the end. */
    @Nullable Sample next();

    /** How far it has come, from 0 to 1. */
    double share();
  }

  List<Sample> first(int count) {
    List<Sample> samples = new ArrayList<>();
    Cursor cursor = cursors.get();
    for (Sample sample; samples.size() < count && (sample = cursor.next()) != null; ) {
      samples.add(sample);
    }
    return samples;
  }
}
