package io.fleetgov.fleet.internal.summary;

import io.fleetgov.schemas.internal.format.Packer;
import io.fleetgov.schemas.internal.format.Unpacker;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * Where those of a vehicle's frames stand that a trace may need, in the order of their deciding.
 */
public final class FramePlaces {
  /** How many of the latest frames are kept. */
  public record Reach(int samples, int frames) {
    public static final Reach REPORT = new Reach(20_000, 400);
    public static final Reach DASHBOARD = new Reach(3_000, 200);
  }

  /** What is kept before the last unsafe frame, and after it. */
  private static final int LEAD_SAMPLES = 700;

  private static final int TAIL_SAMPLES = 300;

  private final Reach reach;
  private List<FramePlace> places = new ArrayList<>(1);
  private int pruneAt;

  FramePlaces(Reach reach) {
    this.reach = reach;
  }

  void add(FramePlace place) {
    places.add(place);
    if (places.size() > pruneAt + 32) {
      prune();
    }
  }

  void addAll(FramePlaces later) {
    later.places.forEach(this::add);
  }

  public List<FramePlace> latest() {
    return List.copyOf(places.subList(startOfLatest(), places.size()));
  }

  /** Around the last unsafe frame; none if there was none. */
  public List<FramePlace> aroundUnsafe() {
    int unsafe = lastUnsafe();
    return unsafe < 0
        ? List.of()
        : List.copyOf(
            places.subList(back(unsafe, LEAD_SAMPLES), forward(unsafe + 1, TAIL_SAMPLES)));
  }

  /** The first frames, as many as have these samples. */
  List<FramePlace> first(int samples) {
    return places.subList(0, forward(0, samples));
  }

  /** The same of the last. */
  List<FramePlace> last(int samples) {
    return places.subList(back(places.size(), samples), places.size());
  }

  long heapBytes() {
    return 40L * places.size();
  }

  void write(Packer out) {
    FramePlace.writeAll(places, out);
  }

  void read(Unpacker in) {
    places = FramePlace.readAll(in);
  }

  /** The first frames stay too, for an episode that ends just before them. */
  private void prune() {
    Set<FramePlace> kept = new LinkedHashSet<>(first(Episode.REACH_SAMPLES));
    int latest = startOfLatest();
    int unsafe = lastUnsafe();
    if (unsafe >= 0 && back(unsafe, LEAD_SAMPLES) < latest) {
      kept.addAll(aroundUnsafe());
    }
    kept.addAll(places.subList(latest, places.size()));
    places = new ArrayList<>(kept);
    pruneAt = places.size();
  }

  private int lastUnsafe() {
    int place = places.size() - 1;
    while (place >= 0 && !places.get(place).unsafe()) {
      place--;
    }
    return place;
  }

  private int startOfLatest() {
    int start = places.size();
    for (long samples = 0; start > 0 && places.size() - start < reach.frames; start--) {
      samples += places.get(start - 1).samples();
      if (samples > reach.samples) {
        break;
      }
    }
    return start;
  }

  private int back(int end, int samples) {
    int start = end;
    for (long left = samples; left > 0 && start > 0 && end - start < reach.frames; ) {
      left -= places.get(--start).samples();
    }
    return start;
  }

  private int forward(int start, int samples) {
    int end = start;
    for (long left = samples; left > 0 && end < places.size(); ) {
      left -= places.get(end++).samples();
    }
    return end;
  }
}
