package io.fleetgov.logs.internal.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.fleetgov.core.internal.Rms;
import io.fleetgov.core.internal.Text;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TelemetryLogTest {
  private static final List<LogSample> CLEAN = Reading.STEPS;

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({"steps-spreadsheet.csv, LOGGED", "steps-logger.tsv, RECOVERED"})
  void anExportHoldsTheSameSamples(String name, StateSource source) {
    Reading.Log exported = Reading.log(Reading.LOGS.resolve(name));

    assertThat(exported.source()).isEqualTo(source);
    assertThat(exported.samples()).hasSize(300);
    for (int i = 0; i < CLEAN.size(); i++) {
      // The exports have 12 digits.
      assertThat(Reading.numbers(exported.samples().get(i)))
          .containsExactly(Reading.numbers(CLEAN.get(i)), within(1e-5));
      assertThat(exported.samples().get(i).state()[3])
          .isCloseTo(CLEAN.get(i).state()[3], within(1e-10));
    }
  }

  @Test
  void badRowsAreCountedByLineAndTheRestGoOn() {
    Reading.Log log = Reading.log(Reading.LOGS.resolve("steps-damaged.csv"));

    assertThat(log.summary().rows()).isEqualTo(281);
    assertThat(log.samples())
        .filteredOn(sample -> sample.problem() != null)
        .extracting(LogSample::line)
        .containsExactly(32L, 42L, 52L);
    assertThat(
            Stream.of("rows_outside_envelope", "duplicates", "gaps", "rows_out_of_order")
                .map(log::count))
        .containsOnly(1L);
    assertThat(log.summary().warnings()).contains("line 203: it follows a gap of 0.21 s");
    assertThat(log.samples().get(30).state()[0]).isNaN();
  }

  @Test
  void interleavedVehiclesEachHaveTheirOwnRateAndRowBefore() throws IOException {
    StringBuilder text =
        new StringBuilder(
            "unit,time_s,p_ca_pa,omega_rad_s,p_sm_pa,integrator_kg,demand_a,current_a");
    for (int i = 0; i < 300; i++) {
      text.append(
          i < 100 || i >= 105
              ? "~fast," + i / 100.0 + ",168e3,6900,179e3,0,200," + (150 + i / 10.0)
              : "");
      text.append(
          i % 10 == 0 ? "~slow," + i / 100.0 + ",168e3,6900,179e3,0,200," + (250 + i / 10.0) : "");
    }
    Path file = Reading.write(folder, text + "~slow,5000,168e3,6900,179e3,0,200,130");
    Reading.Log log = Reading.log(file, "column.vehicle=unit");

    assertThat(Stream.of("vehicles", "gaps", "irregular_steps", "repeated_times").map(log::count))
        .containsExactly(2L, 2L, 0L, 0L);
    assertThat(
            Reading.log(
                    Reading.write(
                        folder,
                        Files.readString(Reading.LOGS.resolve("steps.csv"))
                            .replace("vehicle_id", "unit")
                            .replaceAll("bench-1(?=,\\d\\.\\d[13579],)", "bench-2")))
                .summary()
                .warnings())
        .singleElement()
        .asString()
        .contains("'unit' tells vehicles apart");
    assertThat(log.samples())
        .filteredOn(sample -> sample.vehicleId().equals("slow"))
        .extracting(LogSample::previousA)
        .startsWith(250.0, 250.0, 251.0)
        .endsWith(278.0, 130.0);
  }

  @Test
  void vehiclesThatCannotBeToldApartAreRefused() throws IOException {
    String rows =
        IntStream.range(0, 20)
            .mapToObj(i -> "~u" + i % 2 + "," + i / 2 + ",168e3,6900,179e3,200,15" + i % 2)
            .collect(Collectors.joining());
    Path file =
        Reading.write(folder, "unit,time_s,p_ca_pa,omega_rad_s,p_sm_pa,demand_a,current_a" + rows);

    assertThatThrownBy(() -> Reading.log(file)).hasMessageContaining("column setting vehicle=NAME");
  }

  /** The integrator itself ranges over 0.005 kg in this run. */
  @ParameterizedTest
  @CsvSource({"1, 0, 1e-5", "10, 0, 1e-3", "1, 1, 1e-3"})
  void aMissingIntegratorIsEstimatedAndMarked(int stride, int noise, double maxRmsKg)
      throws IOException {
    Random random = new Random(1);
    List<LogSample> kept =
        IntStream.range(0, 300).filter(i -> i % stride == 0).mapToObj(CLEAN::get).toList();
    String rows =
        kept.stream()
            .map(
                sample ->
                    Text.format(
                        "~%s,%s,%s,%s,%s,%s",
                        sample.timeS(),
                        sample.state()[0],
                        sample.state()[1] + noise * 5 * random.nextGaussian(),
                        sample.state()[2] + noise * 500 * random.nextGaussian(),
                        sample.previousA(),
                        sample.demandA()))
            .collect(Collectors.joining());
    Reading.Log log =
        Reading.log(
            Reading.write(folder, "time_s,p_ca_pa,omega_rad_s,p_sm_pa,previous_a,demand_a" + rows));

    Rms error = new Rms();
    IntStream.range(0, kept.size())
        .forEach(i -> error.add(log.samples().get(i).state()[3] - kept.get(i).state()[3]));
    assertThat(error.value()).isLessThan(maxRmsKg);
    assertThat(log.source()).isEqualTo(StateSource.ESTIMATED);
    assertThat(log.summary().warnings()).anyMatch(warning -> warning.contains("estimated"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      p_ca [barg]                  | 0.66675 |
      p_ca_kpa_g                   | 66.675  |
      p_ca (gauge) [kPa]           | 66.675  |
      Cathode gauge pressure (kPa) | 66.675  |
      p_ca [bar abs]               | 1.68    |
      p_ca [MPa]                   | 0.168   |
          p_ca [hPa gauge]             | 666.75  |
          FCU_P_CA_KPA                 | 168     |
          p_ca, psig                    | 9.6704  |
      p_ca gauge                   | 66.675  | unit.p_ca=kPa
      PT101 [kPa rel.]             | 66.675  | column.p_ca=1
      p_ca [kPa]                   | 66.675  | unit.p_ca=kPag
      """)
  void aPressureIsAbsoluteOrGauge(String heading, double cell, String settings) throws IOException {
    assertThat(
            Reading.log(withPressures(heading, cell, cell), settings).samples().get(0).state()[0])
        .isCloseTo(168_000, within(1.0));
  }

  @ParameterizedTest
  @CsvSource({
    "p_ca_pa, 168, 168, kPa",
    "p_ca_kpa, 168000, 168000, Pa",
    "p_ca_bar, 0.67, 0.67, barg",
    "p_ca_kpa, 67, 140, kPag"
  })
  void aPressureThatMakesSenseOnlyInAnotherUnitIsRefused(
      String heading, double first, double rest, String unit) throws IOException {
    Path file = withPressures(heading, first, rest);

    assertThatThrownBy(() -> Reading.log(file))
        .hasMessageContainingAll(heading, "unit setting p_ca=" + unit);
    assertThat(Reading.log(file, "unit.p_ca=" + heading.substring(5)).summary().warnings())
        .anyMatch(warning -> warning.contains("make sense in"));
  }

  @Test
  void aStackAtRestIsNotTakenForGauge() throws IOException {
    assertThat(Reading.log(withPressures("p_ca_kpa", 168, 101)).count("rows_outside_envelope"))
        .isEqualTo(75);
  }

  /** A quarter of the rows have the first value. */
  private Path withPressures(String heading, double first, double rest) throws IOException {
    return Reading.write(
        folder,
        heading
            + ";time_s;omega_rad_s;p_sm_pa;integrator_kg;previous_a;demand_a"
            + IntStream.range(0, 100)
                .mapToObj(
                    i -> "~" + (i < 25 ? first : rest) + ";" + i / 100.0 + ";6900;179000;0;150;160")
                .collect(Collectors.joining()));
  }
}
