package io.fleetgov.app.internal.report;

import io.fleetgov.avro.DecisionFrame;
import io.fleetgov.avro.ModelDecisions;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.fleet.internal.evaluation.DecisionRecords;
import io.fleetgov.fleet.internal.summary.Performance;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;

/** The few worst {@link Episode}s of each kind, for each model and for the applied commands. */
final class Episodes {
  private static final int KEPT = 3;

  /** Bad samples come in runs, and those this close together are one episode. */
  private static final int SAME_EVENT_SAMPLES = 200;

  private record Key(long version, Episode.Kind kind) {}

  private final PlantSpec plant;

  /** Each list has the worst first. */
  private final Map<Key, List<Episode>> worst =
      new TreeMap<>(Comparator.comparingLong(Key::version).thenComparing(Key::kind));

  private final Map<String, Deque<DecisionFrame>> recentByVehicle = new HashMap<>();

  Episodes(PlantSpec plant) {
    this.plant = plant;
  }

  void add(DecisionFrame frame) {
    if (!DecisionRecords.isLabelled(frame)) {
      return;
    }
    worst.values().forEach(episodes -> episodes.forEach(episode -> episode.offerLater(frame)));
    Deque<DecisionFrame> recent =
        recentByVehicle.computeIfAbsent(frame.getVehicleId(), id -> new ArrayDeque<>());
    recent.addLast(frame);
    for (ModelDecisions model : DecisionRecords.judged(frame)) {
      consider(Episode.Kind.VIOLATION, model, recent, i -> Performance.depth(plant, model, i));
      consider(
          Episode.Kind.GAP,
          model,
          recent,
          i -> Math.abs(model.getProposalA().get(i) - DecisionRecords.label(frame, model, i)));
    }
    int samples = recent.stream().mapToInt(kept -> kept.getSequence().size()).sum();
    while (samples - recent.getFirst().getSequence().size() >= Episode.REACH_SAMPLES) {
      samples -= recent.removeFirst().getSequence().size();
    }
  }

  List<Figures> figures() {
    return worst.values().stream()
        .flatMap(List::stream)
        .map(episode -> episode.figures(plant))
        .toList();
  }

  private void consider(
      Episode.Kind kind,
      ModelDecisions model,
      Deque<DecisionFrame> recent,
      IntToDoubleFunction badness) {
    DecisionFrame frame = recent.getLast();
    int sample = -1;
    double size = 0;
    for (int i = 0; i < frame.getSequence().size(); i++) {
      double here = DecisionRecords.isActive(frame, i) ? badness.applyAsDouble(i) : 0;
      if (here > size) {
        sample = i;
        size = here;
      }
    }
    List<Episode> kept =
        worst.computeIfAbsent(new Key(model.getModelVersion(), kind), fresh -> new ArrayList<>());
    if (sample >= 0 && (kept.size() < KEPT || size > kept.get(KEPT - 1).size)) {
      keep(kept, new Episode(kind, size, model, sample, List.copyOf(recent)), frame, sample);
    }
  }

  private static void keep(List<Episode> kept, Episode episode, DecisionFrame frame, int sample) {
    List<Episode> same =
        kept.stream().filter(other -> other.isNear(frame, sample, SAME_EVENT_SAMPLES)).toList();
    if (same.stream().allMatch(other -> other.size < episode.size)) {
      kept.removeAll(same);
      kept.add(episode);
      kept.sort(Comparator.comparingDouble(each -> -each.size));
      kept.subList(Math.min(KEPT, kept.size()), kept.size()).clear();
    }
  }
}
