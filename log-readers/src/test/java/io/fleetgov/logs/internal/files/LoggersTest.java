package io.fleetgov.logs.internal.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.fleetgov.schemas.internal.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** A small file of each kind that loggers write. The logs are cut from steps.csv. */
class LoggersTest {
  private static final double[] LABELS_A =
      Reading.STEPS.stream().mapToDouble(LogSample::appliedA).toArray();

  static List<Path> foreign() throws IOException {
    return Reading.filesIn(Reading.FOREIGN);
  }

  @ParameterizedTest
  @CsvSource({
    "faults/7-labview-log.lvm, 18, 10",
    "faults/8-one-frame-a-row.csv, 18, 10",
    "faults/11-milliseconds-apart.csv, 20, 25",
    "logs/steps.mf4, 0, 300",
    "logs/steps-rates.mf4, 0, 300",
    "logs/steps.mat, 0, 300"
  })
  void aLogHasItsRunsLabels(String name, int firstRow, int rows) {
    double[] labelsA = Reading.labels(Reading.log(Reading.LOGS.resolveSibling(name)).samples());
    double[] rightA = Arrays.copyOfRange(LABELS_A, firstRow, firstRow + rows);

    assertThat(labelsA).containsExactly(rightA, within(0.01));
  }

  @ParameterizedTest
  @MethodSource("foreign")
  void whatOtherProgramsWriteReadsAlikeAlsoGzipped(Path file, @TempDir Path folder)
      throws IOException {
    for (Path form :
        List.of(
            file, Files.write(folder.resolve("packed"), Reading.gzip(Files.readAllBytes(file))))) {
      Reading.Log log = Reading.log(form);

      assertThat(log.summary().warnings()).allMatch(line -> line.startsWith("'demand' is held"));
      assertThat(log.samples()).hasSize(40);
      for (int row = 0; row < 40; row++) {
        assertThat(Reading.numbers(log.samples().get(row)))
            .containsExactly(Reading.numbers(Reading.STEPS.get(row)), within(1e-9));
      }
    }
  }

  /** The run's demand stepped at 0.2 s, and this file's first sample after that is at 0.22 s. */
  @Test
  void aDemandIsTakenAtItsOwnTimes() {
    Reading.Log log = Reading.log(Reading.FAULTS.resolve("2-own-time-per-channel.csv"));
    double[] rightA = Arrays.copyOfRange(LABELS_A, 10, 40);
    Arrays.fill(rightA, 10, 12, 150);

    assertThat(Reading.labels(log.samples())).containsExactly(rightA, within(0.01));
    assertThat(log.summary().warnings())
        .singleElement()
        .asString()
        .contains("every 0.04 s, so a change may show that much late");
  }

  @Test
  void samplesThatAreMarkedInvalidAreBadRows() {
    assertThat(Reading.log(Reading.LOGS.resolve("steps-invalid.mf4")).samples())
        .hasSize(300)
        .filteredOn(sample -> !sample.isUsable())
        .extracting(LogSample::problem)
        .containsExactly(
            "'p_sm' has no valid reading at 1.5 s",
            "'p_sm' has no valid reading at 1.51 s",
            "'p_sm' has no valid reading at 1.52 s");
  }

  @ParameterizedTest
  @CsvSource({
    "1-units-row-as-headings.csv, , 0.2, 0,",
    "1-units-row-two-speeds.csv, column.time=timestamp & column.speed=4, 0.2, 0, since 1970",
    "3-speed-not-available.csv, , 0.2, 3, not available",
    "4-two-vehicles-one-profile.csv, , 2.569, 0, 'device_id'' tells vehicles apart'",
    "4-two-vehicles-one-profile.csv, column.vehicle=device_id, 4.933, 0,",
    "5-long-format.csv, , 2, 0,",
    "5-long-format.csv, column.speed=VALUE & unit.speed=km/h, 2, 0,",
    "6-packed-clock.txt, unit.time=s & unit.speed=km/h, 1.8, 0, hhmmss",
    "7-notes-taken-for-headings.csv, , 0.2, 0,",
    "7-split-at-spaces.csv, , 0.2, 0,",
    "9-full-width-brackets.csv, column.time=1 & column.speed=2, 0.2, 0,",
    "9-two-brackets.csv, , 0.2, 0,",
    "10-qualified-names.csv, , 0.2, 0,"
  })
  void aDriveHasItsLength(
      String name, String settings, double distanceKm, long badRows, String warning) {
    FileSummary summary = Reading.profile(Reading.FAULTS.resolve(name), settings).summary();

    assertThat(summary.details().get("distance_km").doubleValue())
        .isCloseTo(distanceKm, within(1e-3));
    assertThat(summary.badRows()).isEqualTo(badRows);
    assertThat(summary.warnings())
        .hasSize(warning == null ? 0 : (int) Math.max(1, badRows))
        .allMatch(line -> line.contains(warning));
  }

  @ParameterizedTest
  @CsvSource({
    "6-unknown-unit-overridden.csv, 22371, 22371",
    "9-prefix-changes.csv, 850, 12500",
    "9-units-above-names.csv, 150, 170"
  })
  void aLoadHasItsRange(String name, double least, double most) {
    FileSummary summary = Reading.profile(Reading.FAULTS.resolve(name)).summary();
    DoubleSummaryStatistics range = List.copyOf(summary.columns().values()).get(1);

    assertThat(new double[] {range.getMin(), range.getMax(), (double) range.getCount()})
        .containsExactly(new double[] {least, most, 21}, within(0.01));
  }

  @ParameterizedTest
  @CsvSource({
    "6-distance-as-time.csv, , is a distance",
    "6-distance-as-time.csv, column.time=<s> & column.speed=<v> & unit.speed=km/h, is a distance",
    "12-track.gpx, , a GPX track; convert it",
    "cut-run.parquet, , claims more values than it has"
  })
  @Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void whatIsNoTraceOverTimeOrIsDamagedIsRefused(String name, String settings, String cause) {
    assertThatThrownBy(() -> Reading.profile(Reading.FAULTS.resolve(name), settings))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(cause);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          date Mon Mar 4 09:15:00 2024~base hex  timestamps absolute~0.1 1 123 Rx d 2 01 02 | Vector ASC
          (1709543700.123456) can0 123#0102~(1709543700.223456) can0 123#0103              | candump
          '  can0  123   [2]  01 02~  can0  123   [2]  01 03'                              | candump
          LOGGx\0\0\0x                                                                  | Vector BLF
          """)
  void rawFramesAreKnownByName(String text, String format, @TempDir Path folder) {
    assertThatThrownBy(() -> Reading.profile(Reading.write(folder, text)))
        .hasMessageContainingAll(format, "raw CAN frames", "DBC");
  }

  /** That file is not ours to ship. */
  @Test
  void soAreThoseOfARealLogger() {
    Path file =
        Path.of(
            System.getProperty("fleetgov.root", ".."), "..", "shared", "faults", "13-raw-can.mf4");
    assumeTrue(Files.exists(file), "no ../shared/faults folder");

    assertThatThrownBy(() -> Reading.profile(file))
        .hasMessageContainingAll(": it holds raw CAN frames", "DBC");
  }
}
