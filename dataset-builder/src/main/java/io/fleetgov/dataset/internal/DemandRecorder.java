package io.fleetgov.dataset.internal;

import io.fleetgov.avro.DemandRecording;
import io.fleetgov.avro.LabelFrame;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Keeps a few stretches of the fleet's demand. They come from test trips, which no fit sees. */
final class DemandRecorder {
  static final int MAX_RECORDINGS = 24;

  /** A trip is cut at the multiples of this, and each part gives at most one recording. */
  private static final int MAX_SAMPLES = 1_000;

  private record Key(String vehicleId, String tripId, long part) {}

  private record Kept(DemandRecording recording, double priority) {}

  private final Retention retention;
  private final Map<Key, Kept> kept = new HashMap<>();

  DemandRecorder(Retention retention) {
    this.retention = retention;
  }

  /** Takes sound labels of a test trip. */
  void offer(LabelFrame labels, long labelledMs) {

    for (int i = 0; i < labels.getSequence().size(); i++) {
      long sequence = labels.getSequence().get(i);
      Key key = new Key(labels.getVehicleId(), labels.getTripId(), sequence / MAX_SAMPLES);
      if (!kept.containsKey(key) && (i == 0 || sequence % MAX_SAMPLES == 0)) {
        offer(
            DemandRecording.newBuilder()
                .setVehicleId(key.vehicleId)
                .setTripId(key.tripId)
                .setFirstSequence(sequence)
                .setLabelledMs(labelledMs)
                .setTimeS(List.of())
                .setDemandA(List.of())
                .build());
      }
      Kept open = kept.get(key);
      if (open != null) {
        extend(open.recording, sequence, labels.getTimeS().get(i), labels.getDemandA().get(i));
      }
    }
  }

  /** Takes a copy of a recording, which later labels may carry on. */
  void offer(DemandRecording recording) {
    Key key =
        new Key(
            recording.getVehicleId(),
            recording.getTripId(),
            recording.getFirstSequence() / MAX_SAMPLES);
    DemandRecording copy =
        DemandRecording.newBuilder(recording)
            .setTimeS(new ArrayList<>(recording.getTimeS()))
            .setDemandA(new ArrayList<>(recording.getDemandA()))
            .build();
    kept.put(
        key,
        new Kept(
            copy,
            retention.priority(key.vehicleId, key.tripId, key.part, recording.getLabelledMs(), 1)));
    if (kept.size() > MAX_RECORDINGS) {
      kept.remove(
          Collections.min(
                  kept.entrySet(),
                  Map.Entry.comparingByValue(Comparator.comparingDouble(Kept::priority)))
              .getKey());
    }
  }

  List<DemandRecording> recordings() {
    return kept.values().stream()
        .sorted(Comparator.comparingDouble(Kept::priority))
        .map(Kept::recording)
        .toList();
  }

  /** A recording ends at its first hole, since what the demand did there is not known. */
  private static void extend(
      DemandRecording recording, long sequence, double timeS, double demandA) {
    List<Double> timesS = recording.getTimeS();
    if (sequence == recording.getFirstSequence() + timesS.size()
        && (timesS.isEmpty() || timeS > timesS.get(timesS.size() - 1))) {
      timesS.add(timeS);
      recording.getDemandA().add(demandA);
    }
  }
}
