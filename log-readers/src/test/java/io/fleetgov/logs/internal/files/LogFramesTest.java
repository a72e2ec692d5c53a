package io.fleetgov.logs.internal.files;

import static org.assertj.core.api.Assertions.assertThat;

import io.fleetgov.avro.TelemetryFrame;
import io.fleetgov.core.AirPathPlant;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.logs.internal.table.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LogFramesTest {
  private static final PlantSpec SPEC = new AirPathPlant().spec();

  private final List<TelemetryFrame> frames = new ArrayList<>();

  @Test
  void aLogsTripIsNamedByItsSamplesAndNotByItsBytes(@TempDir Path folder) throws IOException {
    String log = Files.readString(Path.of("src/test/resources/logs/steps.csv"));
    String trip = tripOf(Files.writeString(folder.resolve("a.csv"), log));
    assertThat(tripOf(Files.writeString(folder.resolve("b.csv"), log.replace(',', ';'))))
        .isEqualTo(trip);
    assertThat(tripOf(Files.writeString(folder.resolve("c.csv"), log.replace(",2.99,", ",3.0,"))))
        .isNotEqualTo(trip);
    assertThat(
            tripOf(
                Files.writeString(folder.resolve("d.csv"), log.replace("integrator_kg", "other"))))
        .startsWith("log-estimated-");
  }

  @Test
  void aPacedReplayDoesNotWaitWhileTheVehicleIsParked(@TempDir Path folder) throws IOException {
    String log =
        Files.readString(Path.of("src/test/resources/logs/steps.csv")).replace(",2.99,", ",9e6,");
    List<Double> awaitedS = new ArrayList<>();
    try (Table table = Reading.table(Files.writeString(folder.resolve("a.csv"), log))) {
      new LogFrames(new TelemetryLog(table), SPEC).send(300, awaitedS::add, frames::add);
    }

    assertThat(frames.get(0).getTimeS()).hasSize(300).endsWith(9e6);
    assertThat(awaitedS).hasSize(300).allMatch(timeS -> timeS < 3);
  }

  private String tripOf(Path log) {
    frames.clear();
    try (Table table = Reading.table(log)) {
      new LogFrames(new TelemetryLog(table), SPEC).send(128, timeS -> true, frames::add);
    }
    assertThat(frames).extracting(frame -> frame.getTimeS().size()).containsExactly(128, 128, 44);
    return frames.get(0).getTripId();
  }
}
