package io.fleetgov.logs.internal.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.fleetgov.core.internal.Text;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Text tables whose signals have times of their own. */
class OwnTimesTest {
  private static final String STATES = "p_ca_pa,omega_rad_s,p_sm_pa,integrator_kg,previous_a";
  private static final String AT_REST = "168e3,6900,179e3,0,150";

  @TempDir Path folder;

  /** The second time steps by so many milliseconds, and the demand rises by 1 A with each. */
  @ParameterizedTest
  @CsvSource({
    "time_s, 40, 4, is held",
    "time_s.1, 40, 4, is held",
    "t_demand [s], 40, 4, is held",
    "t2 [s], 40, 4, is held",
    "T2, 40, 1,",
    "demand_time_us, 0, 1,",
    "Lap time [s], 40, 1,",
    "T_stack, 40, 1,",
    "t_ecu [s], 10, 1,",
    "t_ecu [s], 10.5, 1, the time of the columns after it",
    "Sim time (s), 8, 1, the time of the columns after it",
    "Zeit [s], 12, 1, the time of the columns after it"
  })
  void aSecondTimeIsTheDemandsOnlyIfItsNameSaysSo(
      String heading, double stepMs, int rowsAStep, String warning) throws IOException {
    Reading.Log log =
        read(
            "time_s," + STATES + "," + heading + ",demand_a",
            20,
            i -> i / 100.0 + "," + AT_REST + "," + i * stepMs / 1000 + "," + (150 + i));

    assertThat(log.samples().get(16).demandA()).isEqualTo(150 + Math.floorDiv(16, rowsAStep));
    assertThat(log.summary().warnings())
        .hasSize(warning == null ? 0 : 1)
        .allMatch(line -> line.contains(warning));
  }

  @Test
  void orIfTheyEndTogetherAndOtherwiseASlowerOneIsRefused() throws IOException {
    String headings = "time_s," + STATES + ",t_ecu [s],demand_a";
    IntFunction<String> states = i -> i / 100.0 + "," + AT_REST + ",";

    assertThat(
            read(headings, 20, i -> states.apply(i) + (i < 5 ? i / 25.0 + "," + (150 + i) : ","))
                .samples()
                .get(16)
                .demandA())
        .isEqualTo(154);
    assertThatThrownBy(() -> read(headings, 20, i -> states.apply(i) + i / 25.0 + ",150"))
        .hasMessageContainingAll("two time bases", "time=1");
    assertThat(Reading.log(folder.resolve("table.csv"), "column.time=1").samples()).hasSize(20);
  }

  @Test
  void anEmptyCellIsStillDamageBesideASlowerSignal() throws IOException {
    Reading.Log log =
        read(
            "time_s," + STATES + ",demand_a",
            30,
            i ->
                i / 100.0
                    + ","
                    + (i == 7 ? AT_REST.replace("168e3", "") : AT_REST)
                    + ","
                    + (i % 5 == 0 ? "160" : "NaN"));

    assertThat(log.samples())
        .hasSize(30)
        .filteredOn(sample -> !sample.isUsable())
        .extracting(LogSample::problem)
        .containsExactly(
            "'p_ca_pa' has no valid reading at 0.07 s (on line 9, 'p_ca_pa' is empty)");
  }

  @Test
  void aBusesOtherMessagesAreNoBadRows() throws IOException {
    Reading.Log log =
        read(
            "time_s," + STATES + ",demand_a,coolant",
            60,
            i ->
                i / 100.0
                    + ","
                    + AT_REST
                    + ",160,"
                    + (i % 20 == 0 ? "~" + (i + 0.5) / 100 + ",,,,,,,80" : ""));

    assertThat(log.samples()).hasSize(60).allMatch(LogSample::isUsable);
  }

  @Test
  void butEmptyRowsWithANoteAre() throws IOException {
    Reading.Log log =
        read(
            "time_s," + STATES + ",demand_a,reason",
            60,
            i -> i / 100.0 + (i % 20 == 5 ? ",,,,,,,lost" : "," + AT_REST + ",160,"));

    assertThat(log.summary().badRows()).isEqualTo(3);
  }

  @Test
  void aDemandMayBeLoggedOnlyWhileItChanges() throws IOException {
    Reading.Log log =
        read(
            "time_s," + STATES + ",demand_a",
            60,
            i -> i / 100.0 + "," + AT_REST + "," + (i % 20 < 11 ? "" + (150 + i) : ""));

    assertThat(log.samples()).hasSize(60).allMatch(LogSample::isUsable);
    assertThat(log.samples().get(39).demandA()).isEqualTo(180);
    assertThat(log.summary().warnings()).singleElement().asString().contains("taken for holds");
  }

  @Test
  void aMarkerIsNoDemand() throws IOException {
    Reading.Log log =
        read(
            "time_s," + STATES + ",demand_a",
            9,
            i -> i / 100.0 + "," + AT_REST + "," + (i == 4 ? "6553.5" : i == 5 ? "-9999" : "400"));

    assertThat(log.samples())
        .filteredOn(sample -> !sample.isUsable())
        .extracting(LogSample::line)
        .containsExactly(6L, 7L);
  }

  @Test
  void aSlowSensorsNoiseIsThatOfItsOwnSamples() throws IOException {
    Random random = new Random(1);
    Reading.Log log =
        read(
            "time_s,p_ca_pa,omega_rad_s,p_sm_pa,previous_a,demand_a",
            3_001,
            i ->
                i / 100.0
                    + ",168e3,6900,"
                    + (i % 5 == 0 ? "" + (179e3 + 500 * random.nextGaussian()) : "")
                    + ",150,150");

    assertThat(log.summary().details().get("noise_p_sm_pa").doubleValue()).isBetween(400.0, 600.0);
    assertThat(log.summary().warnings())
        .contains("'p_sm_pa' is interpolated at 2400 of 3001 rows; logged every 0.05 s");
  }

  @Test
  void aLongFormMayHaveSeveralVehiclesAndChangeItsUnits() throws IOException {
    String rows =
        IntStream.range(0, 10)
            .mapToObj(
                i ->
                    Text.format(
                        "~%d,a,speed,%s~%d,a,soc,80,%%~%d.5,b,speed,54,km/h",
                        i, i < 5 ? "36,km/h" : "10,m/s", i, i))
            .collect(Collectors.joining());
    Path file =
        Reading.write(folder, "time_s,device,name,value,unit" + rows + "~soon,a,speed,36,km/h");

    FileSummary apart = Reading.profile(file, "column.vehicle=device").summary();
    assertThat(apart.details()).containsEntry("vehicles", 2).containsEntry("distance_km", 0.225);
    assertThat(apart.warnings()).singleElement().asString().contains("line 32", "'soon'");
    assertThat(Reading.profile(file).summary().warnings())
        .anyMatch(line -> line.contains("'device' tells vehicles apart"));
  }

  @Test
  void aLongFormNeitherTakesTheWindNorDropsAVehicleInSilence() throws IOException {
    String rows =
        IntStream.range(0, 3)
            .mapToObj(
                i ->
                    "~T,a,wind,speed,3,m/s~T,a,car,vss,10,m/s~T,b,car,soc,80,%"
                        .replace("T", "" + i))
            .collect(Collectors.joining());
    FileSummary summary =
        Reading.profile(Reading.write(folder, "time_s,vehicle,message,field,value,unit" + rows))
            .summary();

    assertThat(summary.details()).containsEntry("distance_km", 0.02);
    assertThat(summary.warnings())
        .singleElement()
        .asString()
        .contains("'b' have none of the signals");
  }

  @Test
  void aLongFormsRefusalListsItsSignals() throws IOException {
    Path file =
        Reading.write(
            folder, "time_s,signal,value,unit~0,Tempo,36,km/h~0,Ladung,80,%~1,Tempo,36,km/h");

    assertThatThrownBy(() -> Reading.profile(file))
        .hasMessageContaining("among 'time_s', 'Tempo', 'Ladung';");
    assertThat(Reading.profile(file, "column.speed=Tempo").summary().details())
        .containsEntry("distance_km", 0.01);
  }

  private Reading.Log read(String headings, int rows, IntFunction<String> row) throws IOException {
    return Reading.log(
        Reading.write(
            folder,
            headings
                + "~"
                + IntStream.range(0, rows).mapToObj(row).collect(Collectors.joining("~"))));
  }
}
