package io.fleetgov.fleet.internal.stages;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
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

  private final Map<String, Sums> vehicles = new HashMap<>();

  void add(String vehicleId, Sums more) {
    if (more.samples > 0) {
      boolean hasRoom = vehicles.size() < MAX_VEHICLES || vehicles.containsKey(vehicleId);
      vehicles.merge(
          hasRoom ? vehicleId : "\0" + vehicleId.hashCode() % SHARED_ENTRIES, more, Sums::plus);
    }
  }

  int vehicles() {
    return vehicles.size();
  }

  /**
   * The samples, where the busiest {@code quorum - 1} vehicles count for no more than the next one.
   * So it is 0 with fewer vehicles than the quorum.
   */
  long samples(int quorum) {
    if (vehicles.size() < quorum) {
      return 0;
    }
    long most =
        highest(quorum, Sums::samples, List.of()).stream()
            .mapToLong(id -> sumsOf(id).samples)
            .min()
            .orElseThrow();
    return vehicles.values().stream().mapToLong(sums -> Math.min(most, sums.samples)).sum();
  }

  /**
   * The total without the {@code outliers} vehicles that score highest, and without as many of the
   * lowest as still leaves one.
   */
  Sums trimmed(int outliers, ToDoubleFunction<Sums> score) {
    List<String> leftOut = highest(outliers, score, List.of());
    leftOut.addAll(
        highest(
            Math.min(outliers, vehicles.size() - outliers - 1),
            sums -> -score.applyAsDouble(sums),
            leftOut));
    return vehicles.entrySet().stream()
        .filter(each -> !leftOut.contains(each.getKey()))
        .map(Map.Entry::getValue)
        .reduce(Sums.NONE, Sums::plus);
  }

  private List<String> highest(int count, ToDoubleFunction<Sums> score, List<String> except) {
    List<String> found = new ArrayList<>();
    for (int place = 0; place < count; place++) {
      vehicles.entrySet().stream()
          .filter(each -> !found.contains(each.getKey()) && !except.contains(each.getKey()))
          .max(Map.Entry.comparingByValue(Comparator.comparingDouble(score)))
          .ifPresent(next -> found.add(next.getKey()));
    }
    return found;
  }

  private Sums sumsOf(String vehicleId) {
    return vehicles.getOrDefault(vehicleId, Sums.NONE);
  }
}
