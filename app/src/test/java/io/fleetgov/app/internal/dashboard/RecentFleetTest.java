package io.fleetgov.app.internal.dashboard;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.fleetgov.avro.DeadLetter;
import io.fleetgov.avro.DeadLetterReason;
import io.fleetgov.core.AirPathPlant;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.fleet.internal.evaluation.FrameFaults;
import io.fleetgov.fleet.internal.summary.RecentFleet;
import io.fleetgov.fleet.internal.summary.Span;
import io.fleetgov.fleet.internal.summary.Summary;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class RecentFleetTest {
  private static final PlantSpec SPEC = new AirPathPlant().spec();
  private static final long START_MS = 1_600_000_000_000L;

  private record Letter(long timeMs, String vehicle, int samples) {}

  /** Slots that left the span while it ran count no more than those that it never read. */
  @Test
  void theSumsAreThoseOfTheSpanWhateverTheOrderOfReading() {
    Random random = new Random(3);
    for (int run = 0; run < 100; run++) {
      List<Letter> letters =
          Stream.generate(
                  () ->
                      new Letter(
                          START_MS + random.nextInt(200_000),
                          "v" + random.nextInt(20),
                          random.nextInt(50)))
              .limit(1 + random.nextInt(80))
              .toList();
      long lastSecond =
          letters.stream().mapToLong(letter -> letter.timeMs / 1000).max().orElseThrow();
      Map<String, Long> expected =
          letters.stream()
              .filter(letter -> letter.timeMs / 1000 > lastSecond - 60)
              .collect(
                  Collectors.groupingBy(Letter::vehicle, Collectors.summingLong(Letter::samples)));

      JsonNode view = viewOf(letters);

      assertThat(view.get("samples_rejected").asLong())
          .isEqualTo(expected.values().stream().mapToLong(Long::longValue).sum());
      assertThat(
              view.get("vehicles")
                  .valueStream()
                  .collect(
                      Collectors.toMap(
                          row -> row.get("vehicle_id").asText(),
                          row -> row.get("samples_rejected").asLong())))
          .isEqualTo(expected);
    }
  }

  @Test
  void aClockThatIsYearsAheadHidesNothing() {
    long nowMs = System.currentTimeMillis();

    assertThat(
            viewOf(
                    List.of(
                        new Letter(nowMs, "a", 1),
                        new Letter(2 * nowMs, "b", 1),
                        new Letter(nowMs, "c", 1)))
                .get("dead_letters")
                .asInt())
        .isEqualTo(3);
  }

  private static JsonNode viewOf(List<Letter> letters) {
    RecentFleet fleet = new RecentFleet(SPEC, new Span(Duration.ofMinutes(1)));
    for (Letter letter : letters) {
      fleet.addLetter(
          Summary.of(
              DeadLetter.newBuilder()
                  .setReason(DeadLetterReason.MALFORMED)
                  .setDetail("")
                  .setSamples(letter.samples)
                  .setSourceTopic("")
                  .setSourcePartition(0)
                  .setSourceOffset(0)
                  .setKey(null)
                  .build(),
              new FrameFaults(),
              SPEC),
          Optional.of(letter.vehicle),
          letter.timeMs);
    }
    return new FleetView(fleet, List.of()).figures("").toJson();
  }
}
