package io.fleetgov.app.internal.dashboard;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/** Where a vehicle's latest decisions stand in Kafka. Their samples would not fit in memory. */
final class FramePlaces {
  private static final int MAX_SAMPLES = 3_000;
  private static final int MAX_FRAMES = 200;

  /** What is kept before an unsafe frame, and after it. */
  private static final int LEAD_SAMPLES = 700;

  private static final int TAIL_SAMPLES = 300;

  record Place(int partition, long offset, int samples) {}

  private final Deque<Place> latest = new ArrayDeque<>();
  private int latestSamples;
  private List<Place> aroundUnsafe = List.of();
  private int tailLeft;

  void add(Place place, boolean unsafe) {
    latest.addLast(place);
    latestSamples += place.samples;
    while (latestSamples > MAX_SAMPLES || latest.size() > MAX_FRAMES) {
      latestSamples -= latest.removeFirst().samples;
    }
    if (unsafe) {
      aroundUnsafe = new ArrayList<>();
      var backwards = latest.descendingIterator();
      for (int lead = -place.samples; lead < LEAD_SAMPLES && backwards.hasNext(); ) {
        Place before = backwards.next();
        aroundUnsafe.add(before);
        lead += before.samples;
      }
      tailLeft = TAIL_SAMPLES;
    } else if (tailLeft > 0) {
      aroundUnsafe.add(place);
      tailLeft -= place.samples;
    }
  }

  List<Place> latest() {
    return List.copyOf(latest);
  }

  /** Around the last unsafe frame, in no order. */
  List<Place> aroundUnsafe() {
    return List.copyOf(aroundUnsafe);
  }
}
