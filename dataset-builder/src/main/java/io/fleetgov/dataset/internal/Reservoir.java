package io.fleetgov.dataset.internal;

import io.fleetgov.avro.DatasetRow;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.stream.Stream;

/**
 * A bounded sample of rows, shared evenly among strata. A stratum with few rows keeps them all, and
 * within a stratum the highest priorities stay. What is kept does not depend on the order offered.
 */
final class Reservoir {
  private record Entry(DatasetRow row, double priority) {}

  private static final Comparator<Entry> BY_PRIORITY = Comparator.comparingDouble(Entry::priority);

  private final int capacity;
  private final Map<Object, PriorityQueue<Entry>> strata = new HashMap<>();
  private int size;

  Reservoir(int capacity) {
    this.capacity = capacity;
  }

  void offer(Object stratum, DatasetRow row, double priority) {
    strata
        .computeIfAbsent(stratum, any -> new PriorityQueue<>(BY_PRIORITY))
        .add(new Entry(row, priority));
    if (size < capacity) {
      size++;
    } else {
      Collections.max(strata.values(), Reservoir::byNeedToShrink).remove();
    }
  }

  Stream<DatasetRow> rows() {
    return strata.values().stream().flatMap(Collection::stream).map(Entry::row);
  }

  /** The larger stratum gives way, and of two equal ones, that with the weakest row. */
  private static int byNeedToShrink(PriorityQueue<Entry> a, PriorityQueue<Entry> b) {
    return a.size() != b.size() || a.isEmpty()
        ? Integer.compare(a.size(), b.size())
        : BY_PRIORITY.compare(b.element(), a.element());
  }
}
