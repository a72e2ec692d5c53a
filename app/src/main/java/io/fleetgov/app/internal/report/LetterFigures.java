package io.fleetgov.app.internal.report;

import io.fleetgov.avro.DeadLetter;
import io.fleetgov.avro.DeadLetterReason;
import io.fleetgov.kafka.internal.DeadLetterBox;
import java.util.List;
import java.util.Map;

/** Words dead letters. */
public final class LetterFigures {
  private LetterFigures() {}

  public static Figures describe(DeadLetterBox.Entry entry) {
    DeadLetter letter = entry.letter();
    return new Figures()
        .with("id", entry.id())
        .with("time", entry.time())
        .with("reason", letter.getReason().name())
        .withOptional("key", DeadLetterBox.vehicleOf(letter))
        .with("samples", letter.getSamples())
        .with("detail", letter.getDetail());
  }

  public static List<Figures> byReason(Map<DeadLetterReason, Long> counts) {
    return counts.entrySet().stream()
        .map(
            count ->
                new Figures()
                    .with("reason", count.getKey().name())
                    .with("records", count.getValue()))
        .toList();
  }
}
