package io.fleetgov.dataset.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.fleetgov.avro.LabelFrame;
import io.fleetgov.avro.Split;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LogSplitsTest {
  private static List<Split> splitsOf(String tripId, int samples) {
    return IntStream.range(0, samples / 50)
        .mapToObj(
            frame -> {
              LabelFrame labels = new LabelFrame();
              labels.setVehicleId("car");
              labels.setTripId(tripId);
              labels.setSequence(List.of(50L * frame));
              return LabelRows.splitOf(labels);
            })
        .toList();
  }

  @ParameterizedTest
  @ValueSource(strings = {"log-1f-0", "log-2e-3", "log-estimated-3d-0"})
  void aLogOfHalfAMinuteOrSoFillsEverySplit(String tripId) {
    assertThat(splitsOf(tripId, 3_500))
        .contains(Split.values())
        .filteredOn(Split.TRAIN::equals)
        .hasSize(50);
  }

  @Test
  void aVehiclesTripStaysInOneSplit() {
    assertThat(splitsOf("drive-0", 6_000)).containsOnly(LabelRows.splitOf("car", "drive-0"));
  }
}
