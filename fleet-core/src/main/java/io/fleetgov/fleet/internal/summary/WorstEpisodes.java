package io.fleetgov.fleet.internal.summary;

import io.fleetgov.core.PlantSpec;
import io.fleetgov.schemas.internal.format.Packer;
import io.fleetgov.schemas.internal.format.Unpacker;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** The few worst {@link Episode}s of each kind and model, and where their frames stand. */
public final class WorstEpisodes {
  private static final int SHOWN = 3;

  /** Bad samples come in runs, and those this close together are one episode. */
  private static final int SAME_EVENT_SAMPLES = 200;

  /**
   * A trip is cut into stretches of that length, and each offers its worst, so that merging is
   * exact. One that is shown can hide its two neighbours.
   */
  private static final int KEPT = 3 * SHOWN - 2;

  /** An episode with its own frame, and those before and after it as far as they are known. */
  public record Found(
      Episode episode, List<FramePlace> before, FramePlace own, List<FramePlace> after) {
    public List<FramePlace> places() {
      return Stream.of(before, List.of(own), after).flatMap(List::stream).toList();
    }
  }

  private record Key(long version, Episode.Kind kind) {
    static final Comparator<Key> ORDER =
        Comparator.comparingLong(Key::version).thenComparing(Key::kind);
  }

  /** Each list has the worst first. */
  private final Map<Key, List<Found>> worst = new TreeMap<>(Key.ORDER);

  /** By model and kind, the worst first. */
  public List<Found> shown() {
    List<Found> all = new ArrayList<>();
    for (List<Found> kept : worst.values()) {
      List<Found> shown = new ArrayList<>();
      for (Found next : kept) {
        if (shown.size() < SHOWN
            && shown.stream().noneMatch(worse -> isSameEvent(worse.episode, next.episode))) {
          shown.add(next);
        }
      }
      all.addAll(shown);
    }
    return all;
  }

  /** Takes later ones. The two functions give a vehicle's frames so far, and its later ones. */
  void addAll(
      WorstEpisodes later,
      Function<String, Optional<FramePlaces>> earlierFrames,
      Function<String, Optional<FramePlaces>> laterFrames) {
    worst.values().forEach(kept -> kept.replaceAll(found -> goingOn(found, laterFrames)));
    later
        .worst
        .values()
        .forEach(
            kept -> kept.forEach(found -> offer(found, () -> leadingUp(found, earlierFrames))));
  }

  void add(Found found) {
    offer(found, () -> found);
  }

  void write(Packer out) {
    List<Found> all = worst.values().stream().flatMap(List::stream).toList();
    out.whole(all.size());
    for (Found found : all) {
      found.episode.write(out);
      FramePlace.writeAll(found.before, out);
      found.own.write(out, 0);
      FramePlace.writeAll(found.after, out);
    }
  }

  void read(Unpacker in, PlantSpec plant) {
    for (int left = in.count(); left > 0; left--) {
      add(
          new Found(
              Episode.read(in, plant),
              FramePlace.readAll(in),
              FramePlace.read(in, 0),
              FramePlace.readAll(in)));
    }
  }

  private void offer(Found found, Supplier<Found> completed) {
    Episode episode = found.episode;
    List<Found> kept =
        worst.computeIfAbsent(
            new Key(episode.version(), episode.kind()), fresh -> new ArrayList<>());
    int rank = 0;
    for (;
        rank < kept.size() && Episode.ORDER.compare(kept.get(rank).episode, episode) <= 0;
        rank++) {
      if (isSameStretch(kept.get(rank).episode, episode)) {
        return;
      }
    }
    if (rank < KEPT) {
      kept.removeIf(milder -> isSameStretch(milder.episode, episode));
      kept.add(rank, completed.get());
      kept.subList(Math.min(KEPT, kept.size()), kept.size()).clear();
    }
  }

  private static Found goingOn(Found found, Function<String, Optional<FramePlaces>> later) {
    int lacking = samplesLacking(found.after);
    return lacking <= 0
        ? found
        : later
            .apply(found.episode.vehicleId())
            .map(
                frames ->
                    new Found(
                        found.episode,
                        found.before,
                        found.own,
                        joined(found.after, frames.first(lacking))))
            .orElse(found);
  }

  private static Found leadingUp(Found found, Function<String, Optional<FramePlaces>> earlier) {
    return earlier
        .apply(found.episode.vehicleId())
        .map(
            frames ->
                new Found(
                    found.episode,
                    joined(frames.last(samplesLacking(found.before)), found.before),
                    found.own,
                    found.after))
        .orElse(found);
  }

  private static int samplesLacking(List<FramePlace> side) {
    int lacking = Episode.REACH_SAMPLES;
    for (FramePlace place : side) {
      lacking -= place.samples();
    }
    return lacking;
  }

  private static List<FramePlace> joined(List<FramePlace> first, List<FramePlace> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }

  private static boolean isSameStretch(Episode one, Episode other) {
    return one.sequence() / SAME_EVENT_SAMPLES == other.sequence() / SAME_EVENT_SAMPLES
        && one.isOfTrip(other.vehicleId(), other.tripId());
  }

  private static boolean isSameEvent(Episode one, Episode other) {
    return Math.abs(one.sequence() - other.sequence()) <= SAME_EVENT_SAMPLES
        && one.isOfTrip(other.vehicleId(), other.tripId());
  }
}
