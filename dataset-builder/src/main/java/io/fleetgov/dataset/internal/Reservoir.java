package io.fleetgov.dataset.internal;

import io.fleetgov.avro.DatasetRow;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.concurrent.ConcurrentHashMap;

/**
 * A bounded sample of rows, shared evenly among strata. A stratum with few rows keeps them all, and
 * within a stratum the highest priorities stay. What is kept does not depend on the order offered,
 * and several threads may offer at once.
 */
final class Reservoir {
  private record Entry(DatasetRow row, double priority) {}

  private static final Comparator<Entry> BY_PRIORITY =
      (a, b) -> Double.compare(a.priority, b.priority);

  private static final class Pool {
    final PriorityQueue<Entry> entries = new PriorityQueue<>(BY_PRIORITY);

    /** That of the last row to go. A weaker one would go too, so it need not wait for the lock. */
    volatile double floor = Double.NEGATIVE_INFINITY;
  }

  private final int capacity;
  private final Map<Object, Pool> strata = new ConcurrentHashMap<>();
  private int size;

  Reservoir(int capacity) {
    this.capacity = capacity;
  }

  void offer(Object stratum, DatasetRow row, double priority) {
    Pool pool = strata.computeIfAbsent(stratum, any -> new Pool());
    if (priority >= pool.floor) {
      add(pool, new Entry(row, priority));
    }
  }

  private synchronized void add(Pool pool, Entry entry) {
    pool.entries.add(entry);
    if (size < capacity) {
      size++;
    } else {
      Pool largest =
          Collections.max(strata.values(), (a, b) -> byNeedToShrink(a.entries, b.entries));
      largest.floor = largest.entries.remove().priority;
    }
  }

  synchronized List<DatasetRow> rows() {
    return strata.values().stream().flatMap(pool -> pool.entries.stream()).map(Entry::row).toList();
  }

  /** The larger stratum gives way, and of two equal ones, that with the weakest row. */
  private static int byNeedToShrink(PriorityQueue<Entry> a, PriorityQueue<Entry> b) {
    return a.size() != b.size() || a.isEmpty()
        ? Integer.compare(a.size(), b.size())
        : BY_PRIORITY.compare(b.element(), a.element());
  }
}
