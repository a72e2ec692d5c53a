package io.fleetgov.app.internal.dashboard;

import io.fleetgov.avro.DeadLetterReason;
import io.fleetgov.avro.DecisionFrame;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.fleet.internal.evaluation.DecisionRecords;
import io.fleetgov.fleet.internal.evaluation.FrameFaults;
import io.fleetgov.fleet.internal.summary.Comparison;
import io.fleetgov.fleet.internal.summary.Performance;
import io.fleetgov.kafka.internal.DeadLetterBox;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;

/** The whole fleet's sums over one slot of time, or over several. */
final class FleetSlot {
  /** A model, and the one that was in service beside it. */
  record Pair(long version, long inService) {}

  final Counts counts = new Counts();
  final Map<DeadLetterReason, Long> letters = new EnumMap<>(DeadLetterReason.class);

  /** By version, on the samples that it served. */
  final Map<Long, Performance> served = new TreeMap<>();

  /** The same on all that it ran on, served or shadowed. */
  final Map<Long, Performance> ran = new TreeMap<>();

  final Map<Pair, Comparison> comparisons =
      new TreeMap<>(Comparator.comparingLong(Pair::inService).thenComparingLong(Pair::version));

  long unreadable;

  private final PlantSpec plant;

  FleetSlot(PlantSpec plant) {
    this.plant = plant;
  }

  /** Returns the frame's own counts. */
  Counts add(DecisionFrame frame, FrameFaults faults) {
    Map<Long, Performance> byVersion = new HashMap<>();
    if (DecisionRecords.isLabelled(frame)) {
      DecisionRecords.models(frame)
          .forEach(model -> sums(byVersion, model.getModelVersion()).add(frame, model));
      sums(served, frame.getModelVersion()).addAll(sums(byVersion, frame.getModelVersion()));
    }
    long inService = DecisionRecords.fleetVersion(frame);
    Performance reference = byVersion.get(inService);
    byVersion.forEach(
        (version, own) -> {
          sums(ran, version).addAll(own);
          if (version != inService && reference != null) {
            compare(new Pair(version, inService), new Comparison(own, reference));
          }
        });
    Counts own = Counts.of(frame, faults, sums(byVersion, frame.getModelVersion()), plant);
    counts.addAll(own);
    return own;
  }

  /** Returns the letter's own counts. */
  Counts add(DeadLetterBox.Entry entry) {
    letters.merge(entry.letter().getReason(), 1L, Long::sum);
    Counts own = Counts.of(entry);
    counts.addAll(own);
    return own;
  }

  void addAll(FleetSlot other) {
    counts.addAll(other.counts);
    other.letters.forEach((reason, records) -> letters.merge(reason, records, Long::sum));
    other.served.forEach((version, more) -> sums(served, version).addAll(more));
    other.ran.forEach((version, more) -> sums(ran, version).addAll(more));
    other.comparisons.forEach(this::compare);
  }

  private void compare(Pair pair, Comparison more) {
    Comparison both = comparisons.computeIfAbsent(pair, fresh -> new Comparison(plant));
    both.own().addAll(more.own());
    both.inService().addAll(more.inService());
  }

  private Performance sums(Map<Long, Performance> byVersion, long version) {
    return byVersion.computeIfAbsent(version, fresh -> new Performance(plant));
  }
}
