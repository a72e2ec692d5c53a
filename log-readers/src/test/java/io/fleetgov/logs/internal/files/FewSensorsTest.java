package io.fleetgov.logs.internal.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.fleetgov.core.internal.Text;
import io.fleetgov.core.internal.airpath.MapPoint;
import io.fleetgov.core.internal.loop.LoggedDrive;
import io.fleetgov.logs.internal.table.Table;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Logs that lack a state, their noise, and their drives. */
class FewSensorsTest {
  private static final String HEADINGS =
      "Time (s),Manifold pressure (kPa),Compressor speed (rpm),Air mass flow (g/s),Stack current (A),Demand (A)";
  private static final double[] REST = Reading.PLANT.equilibrium(191);

  @TempDir Path folder;

  private static String atRest(int rows, double stepS, double noiseShare, long seed) {
    Random random = new Random(seed);
    return HEADINGS
        + IntStream.range(0, rows)
            .mapToObj(
                i ->
                    Text.format(
                        "~%.3f,%.3f,%.1f,%.3f,191,191",
                        i * stepS,
                        REST[2] / 1000 + noiseShare * 0.5 * random.nextGaussian(),
                        (REST[1] + noiseShare * 5 * random.nextGaussian()) * 30 / Math.PI,
                        52.3 + noiseShare * 0.5 * random.nextGaussian()))
            .collect(Collectors.joining());
  }

  @ParameterizedTest
  @CsvSource({"0.01, 1", "0.016, 0.3", "0.1, 2"})
  void theNoiseIsMeasuredAndTheCathodesPressureFound(double stepS, double noiseShare)
      throws IOException {
    Reading.Log log = Reading.log(Reading.write(folder, atRest(3_000, stepS, noiseShare, 1)));

    assertThat(log.source()).isEqualTo(StateSource.ESTIMATED);
    Map<String, Number> details = log.summary().details();
    assertThat(details.get("noise_p_sm_pa").doubleValue())
        .isCloseTo(500 * noiseShare, withinPercentage(15));
    assertThat(details.get("noise_air_flow_kg_s").doubleValue())
        .isCloseTo(5e-4 * noiseShare, withinPercentage(15));
    assertThat(log.samples().subList(10, 3_000))
        .allSatisfy(sample -> assertThat(sample.state()[0]).isCloseTo(REST[0], within(2_000.0)));
  }

  @Test
  void aCoarseSensorsNoiseIsItsRounding() throws IOException {
    String coarse = atRest(3_000, 0.01, 0.4, 2).replaceAll("(~[\\d.]+,\\d+)\\.\\d+", "$1");
    // Steps of 1 kPa alone are 290 Pa.
    assertThat(
            Reading.log(Reading.write(folder, coarse))
                .summary()
                .details()
                .get("noise_p_sm_pa")
                .doubleValue())
        .isBetween(200.0, 600.0);
  }

  @Test
  void aGivenNoiseWinsAndNeedsItsUnit() throws IOException {
    Path file = Reading.write(folder, atRest(100, 0.01, 1, 1));

    assertThat(Reading.log(file, "noise.p_sm=0.02 barg").summary().details())
        .containsEntry("noise_p_sm_pa", 2_000.0);
    assertThatThrownBy(() -> Reading.log(file, "noise.p_sm=2"))
        .hasMessageContaining("a number and its unit");
  }

  @Test
  void aMarkerInTheFlowIsABadRowAndAWrongUnitIsRefused() throws IOException {
    String text = atRest(100, 0.01, 0, 1);

    assertThat(
            Reading.log(Reading.write(folder, text.replaceFirst(",52.300,", ",-9999,")))
                .summary()
                .warnings())
        .anyMatch(line -> line.startsWith("line 2:") && line.contains("not available"));
    assertThat(
            Reading.log(Reading.write(folder, text.replaceFirst(",52.300,", ",-5000,")))
                .summary()
                .warnings())
        .anyMatch(line -> line.startsWith("line 2: air_flow_kg_s is -5"));
    assertThatThrownBy(() -> Reading.log(Reading.write(folder, text.replace("(g/s)", "(kg/s)"))))
        .hasMessageContaining("air_flow=g/s");
  }

  @Test
  void tooFewSensorsAreRefusedWithThoseThatWouldDo() throws IOException {
    String text =
        atRest(100, 0.01, 1, 1).replace("Compressor speed", "N1").replace("Air mass flow", "FT101");

    assertThatThrownBy(() -> Reading.log(Reading.write(folder, text)))
        .hasMessageContaining("compressor speed (omega_cp) or air flow (air_flow)");
    assertThat(
            Reading.log(Reading.write(folder, text), "column.air_flow=FT101").summary().badRows())
        .isZero();
  }

  @Test
  void drivesAreCutAtGapsAndSkipRowsThatGoBack() throws IOException {
    String text =
        atRest(300, 0.01, 1, 1).replaceAll("~1\\.\\d{3},[^~]*", "").replace("~0.500,", "~0.300,");
    try (Table table = Reading.table(Reading.write(folder, text))) {
      assertThat(new LogDrives(table).drives()).map(LoggedDrive::rows).containsExactly(99, 100);
    }
    try (Table table = Reading.table(Reading.write(folder, atRest(100, 1, 1, 1)))) {
      assertThatThrownBy(() -> new LogDrives(table)).hasMessageContaining("log at 10 Hz or more");
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Speed (rpm),Mass flow (g/s),Pressure ratio,Line~-,-,-,~60000,30,1.5,Surge line~60000,45,1.4,~60000,60,1.25,choke",
        "Test 7~N;Corrected flow;PR;Note~krpm;kg/h;-;~60;108;1,5;surge~60;162;1,4;no surge~60;216;1,25;CHOKE",
        "point\tpressure_ratio\tflow_kg_s\tspeed_rpm~surge\t1.5\t0.03\t60000~\t1.4\t0.045\t60000~choke\t1.25\t0.06\t60000"
      })
  void aCompressorsTableIsReadAsSuppliersWriteIt(String text) throws IOException {
    try (Table table = Reading.table(Reading.write(folder, text))) {
      List<MapPoint> points = new CompressorTable(table).points();

      assertThat(points)
          .map(MapPoint::line)
          .containsExactly(MapPoint.Line.SURGE, MapPoint.Line.NONE, MapPoint.Line.CHOKE);
      assertThat(
              new double[] {
                points.get(2).speedRadS(), points.get(2).flowKgS(), points.get(2).pressureRatio()
              })
          .containsExactly(new double[] {2_000 * Math.PI, 0.06, 1.25}, within(1e-9));
    }
  }
}
