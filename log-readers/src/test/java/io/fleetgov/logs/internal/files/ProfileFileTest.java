package io.fleetgov.logs.internal.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.fleetgov.core.internal.profile.DemandProfile;
import io.fleetgov.schemas.internal.BadInputException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ProfileFileTest {
  @TempDir Path folder;

  /** Each is 0, 10 and 20 m/s at 0, 1 and 2 s. "~" ends a line. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "time_s,speed_mps~0,0~1,10~2,20",
        "time_s,speed,unit~0,0,km/h~1,36,km/h~2,20,m/s",
        "time_s,state,VSS_kmh,name~0,1,0,a~1,1,36,a~2,2,72,a",
        "Time (s)   Vehicle speed (km/h)~0   0~1   36~2   72",
        "% exported~% time [s] speed [m/s]~0 0~// a note~1 10~2 20",
        "time_s speed_mps~0\t0~1\t10~2\t20",
        "sep=;~time in ms;speed in km/h~0;0~1.000,0;36,0~2.000,0;72",
        "# Speed over time~time_s speed_mps~0 0~# 5 500~1 10~2 20",
        "Date,Operator,Vehicle,Load~2024-03-04,A,7,80~~time_s,speed_mps~# time, speed~0,0~#0.5,3~1,10~2,20",
        "time,speed~Since start,Of the car~sec,km/h~0,0~1,36~2,72",
        "# time speed~# s km/h~0 0~1 36~2 72",
        "Time,speed_mps~0 sec,0~1 sec,10~2 sec,20",
        "time_s,speed_mps,Vin [V]~0,0,400~1,10,401~2,20,400",
        "```csv~time_s,speed_kmh~0,0~1,36 km/h~2 s,72~```",
        "time_s,speed_mps,note~0,0~1,10,a note~2,20",
        "time_s,speed_mps,V_in~0,0,12.1~1,10,12.2~2,20,12.3",
        "seconds,m/s,grade [-]~0,0,0~1,10,0~2,20,0",
        "vehicle,time_s,speed_mps,grade~,0,0,~,1,10,~,2,20,",
        "Speed (km/h);Time [ms]~0;0~36,0;1000~72,0;2000~~;~",
        "cycSecs,cycMps,cycRoadType~0,0,0~1,10,0~2,20,0~",
        "CYCLE.TXT\tA title~Test Time, secs Target Speed, km/h~0\t0~1\t36~2\t72",
        "\"Test Time, secs\",\"Target Speed, kph\"~0,0~1,36~2,72",
        "# a note~# time [s],speed [m/s]~0,0~# another~1,10~2,20",
        "Exported,2024,12~rate,1~~time,speed~s,km/h~0,0~1,36~2,72",
        "time_s   speed_kmh~  0     0~  1    36~  2    72",
        "time_s | speed_mps~0 | 0~1 | 1e1~2 | +20.",
        "timestamp,mps~2024-03-01T23:59:59Z,0~2024-03-02T01:00:00+01:00,10~2024-03-02 00:00:01,20",
        "time,speed_mps~10:00:00,0~10:00:01.000,10~10:00:02,20",
        ",time_s,speed_mps,~a,1700000000,0,~b,1700000001,10,~c,1700000002,20,"
      })
  void theSameDriveReadsAlikeInEveryForm(String text) throws IOException {
    ProfileFile profile = read(text);
    assertThat(profile.summary().kind()).isEqualTo(FileKind.SPEED);
    assertThat(profile.summary().rows()).isEqualTo(3);
    assertThat(profile.summary().durationS()).isEqualTo(2);
    assertThat(profile.summary().details().get("distance_km").doubleValue())
        .isCloseTo(0.02, within(1e-12));
    assertThat(profile.summary().warnings())
        .allMatch(warning -> warning.contains("outside the window"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          time_s,speed~0,0~1,5                        | unit setting speed=
          time,speed_mph~0,0~1,5                      | unit setting time=
          time_s,speed [ft/s]~0,0~1,5                 | 'ft/s' is not one that fleetgov knows for it; convert
          time_s,speed_mph~s,km/h~0,0~1,5             | disagrees
          time_s,speed_mph,speed_kmh~0,0,0~1,5,8      | could be any of 'speed_mph', 'speed_kmh'
          time_s,speed_mph,power_kw~0,0,0~1,5,8       | more than one
          time_s,WLTC,NEDC~0,0,0~1,5,8                | 'WLTC', 'NEDC'
          distance_m,speed_mph~0,0~1,5                | 'distance_m' is a distance
            time,mph~2024-03-04 09:15:00 CET,0~2024-03-04 09:15:01 CET,5 | CET' cannot be read as a time
            '# time_s mph~0 0~1 5~# time_s kmh~2 8'     | line 4: a second table
            ts,speed_mph~0,0~1,5                        | unit setting time=
            time_s,mph~0,0~1,5~time_s,kmh~2,8           | line 4: a second table
            time,speed~s,mph~0,0~1,5~s,km/h~2,8         | line 5: a second table
            time_s,mph~0,0~1,1~2,1~3,1~4,1~0.5,1~1.5,1  | line 7: time goes back
          0,0~1,5                                     | no headings
          time_s,speed_mph~0,0~1,5,5                  | line 3: it has 3 cells
          time_s;power_w~0;1,500~1;2,250              | decimal setting
          time_s,speed_mph~0,0~2,5~1,5                | line 4: time goes back
          time_s,speed_mph,grade~0,0,3~1,5,4          | unit setting grade=
          time_s,speed_mps~0,0~1,900                  | unit setting speed
          time_s,current_a~0,150~1e9,200              | past the limit
          time_s,current_a~0,150                      | needs two
          time_s,current_a~0,150~1,"200~2,200         | line 3: a quote
          vehicle,time_s,current_a~a,0,150~b,1,150    | needs two
          time_s,i_a,note~0,150,"a~1,200,b"~2,200,c   | line 2: a quote
          time_s\tpower_w~0\t12.500~1\t2.250             | decimal setting
          time_s,mph,grade (rad)~0,0,0.1~1,5,0.2   | unit setting grade=
          time_s,current_a                            | no rows
          MATLAB 7.3 MAT-file                         | writetable
          """)
  void whatCannotBeReadForSureIsRefusedWithTheRemedy(String text, String message) {
    assertThatThrownBy(() -> read(text))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("table.csv", message);
  }

  @Test
  void flagsSettleWhatTheFileLeavesOpen() throws IOException {
    String named = "column.power=b & unit.power=W & decimal=point";
    assertThat(read("time_s;A;B~0;1;25,000~1;1;25,000", named).demand().demandAt(0))
        .isEqualTo(212.5);

    String unitOnly = "unit.current=A";
    assertThat(read("0,150~1,200~2,200", unitOnly).demand().demandAt(1.5)).isEqualTo(200);
    assertThatThrownBy(() -> read("0,150~100,200", unitOnly))
        .hasMessageContaining("unit setting time=");
  }

  @Test
  void aMissingValueIsSkippedAndNeverBecomesZero() throws IOException {
    ProfileFile profile = read("time_s,current_a~0,150~1,~2,NaN~3,200~4,200");
    assertThat(profile.demand().demandAt(2.5)).isEqualTo(150);
    assertThat(profile.summary().badRows()).isEqualTo(2);
    assertThat(profile.summary().warnings().get(0)).contains("line 3", "is empty");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "time_s,i_a,temp_c~0,150,80~1,280~2,200,80~3,200,80",
        "time_s,i_a~0,150~1,9.9e37~2,200~3,200",
        "time_s,i_a,temp_c,note~0,150,80~1,280~2,200,80~3,200,80",
        "time_s,i_a~0,150~1,280 mph~2,200~3,200",
        "time_s,i_a~0,150~time_s,i_a~2,200~3,200",
        "time_s,i_a~0,150~#N/A,#VALUE!~2,200~3,200",
        "time_s i_a temp_c~0 150 80~1     280~2 200 80~3 200 80"
      })
  void aRowThatOnlyLooksLikeACommentOrAValueIsCountedAsBad(String text) throws IOException {
    ProfileFile profile = read(text);
    assertThat(profile.summary().badRows()).isEqualTo(1);
    assertThat(profile.demand().demandAt(1.5)).isEqualTo(150);
  }

  @Test
  void aGivenUnitThatContradictsTheFileIsPointedOut() throws IOException {
    ProfileFile profile = read("time_s,speed_kmh~0,0~1,5", "unit.speed=mph");
    assertThat(profile.summary().warnings())
        .singleElement()
        .asString()
        .contains("'speed_kmh' read in mph");
  }

  @Test
  void aRepeatedTimeIsAStepNotARamp() throws IOException {
    DemandProfile demand = read("time_s,demand_kw~0,0~1,0~1,50~2,50").demand();
    assertThat(demand.demandAt(0.99)).isEqualTo(125);
    assertThat(demand.demandAt(1)).isEqualTo(300);
  }

  @Test
  void aParkedGapIsReportedAndNotDriven() throws IOException {
    String rows =
        IntStream.range(0, 40)
            .mapToObj(i -> (i < 20 ? i : i + 5000) + ",1")
            .collect(Collectors.joining("~"));
    ProfileFile profile = read("time_s,speed_mps~" + rows);
    assertThat(profile.demand().durationS()).isEqualTo(39);
    assertThat(profile.summary().details())
        .containsEntry("gaps", 1L)
        .containsEntry("distance_km", 0.038);
  }

  @Test
  void anEndlessLineIsRefusedAtTheLimit() {
    assertThatThrownBy(() -> read("time_s,current_a~0,150~1,150~2," + "1".repeat(3_000_000)))
        .hasMessageContaining("longer than");
  }

  @ParameterizedTest
  @CsvSource({
    // An irregular recording, a short one, and a load's.
    "'time_s,mps~0,1~1,1~4,1~5,1~9,1~10,1~13,1~14,1~18,1~19,1~100,1~101,1', , 21",
    "'time_s,mps~0,0~1,0~3601,0~3602,0', , 3",
    "'time_s,power_kw~0,9~1,9~3601,9~3602,9', , 3",
    // Breakpoints are meant, unless the user says otherwise.
    "'time_s,current_a~0,150~1,250~300,150~400,150', , 400",
    "'time_s,current_a~0,150~1,250~2,250~300,150', max-step=5, 3",
    "'time_s,mps~0,0~1,0~3601,0~3602,0', max-step=4000, 3602"
  })
  void aGapIsToldFromALongStep(String text, String settings, double drivenS) throws IOException {
    assertThat(read(text, settings).demand().durationS()).isEqualTo(drivenS);
  }

  @Test
  void aDamagedLogsDemandCanStillBeDriven() {
    ProfileFile damaged = Reading.profile(Reading.LOGS.resolve("steps-damaged.csv"));
    DemandProfile clean = Reading.profile(Reading.LOGS.resolve("steps-logger.tsv")).demand();

    assertThat(damaged.summary().details())
        .containsEntry("rows_out_of_order", 1L)
        .containsEntry("repeated_times", 1L);
    assertThat(DoubleStream.of(0, 0.7, 1.2, 2.9).map(damaged.demand()::demandAt))
        .isEqualTo(DoubleStream.of(0, 0.7, 1.2, 2.9).map(clean::demandAt).boxed().toList());
  }

  @Test
  void eachVehicleOfALogIsAProfile() throws IOException {
    String log = "vehicle,time_s,demand_a~a,0,150~b,5,200~a,1,160~b,7,210";

    assertThat(read(log).demands()).extracting(DemandProfile::durationS).containsExactly(1.0, 2.0);
    assertThat(read(log, "vehicle=b").demand().demandAt(0)).isEqualTo(200);
    assertThatThrownBy(read(log)::demand).hasMessageContainingAll("'a', 'b'", "vehicle setting");
    assertThatThrownBy(() -> read(log, "vehicle=c"))
        .hasMessageContaining("no rows of the vehicle setting 'c'");
  }

  @Test
  void aShortCycleBesideALongOneEndsWhereItsColumnDoes() throws IOException {
    String tail =
        IntStream.range(2, 40).mapToObj(i -> "~" + i + ",,5").collect(Collectors.joining());
    FileSummary summary =
        read("time_s,a_mph,b_mph~0,0,0~1,5,5" + tail, "column.speed=a_mph").summary();

    assertThat(List.of(summary.rows(), summary.badRows(), summary.durationS()))
        .isEqualTo(List.of(40L, 0L, 1.0));
    assertThat(summary.warnings()).singleElement().asString().contains("ends on line 3");
  }

  @ParameterizedTest
  @CsvSource({
    "power_kw, 900, 1",
    "power_kw, -20, 1",
    "power_kw, 20, 0",
    "current_a, 5, 1",
    "current_a, 125, 0"
  })
  void aProfileOutsideTheWindowGetsAWarning(String heading, int value, int warnings)
      throws IOException {
    assertThat(read("time_s," + heading + "~0," + value + "~1," + value).summary().warnings())
        .hasSize(warnings)
        .allMatch(warning -> warning.contains("100.0 % of the time"));
  }

  @ParameterizedTest
  @CsvSource({
    "grade, 0.02",
    "grade [%], 2",
    "slope_pct, 2",
    "grade, 2%",
    "grade (%), 2 %",
    "slope [deg], 1.14576"
  })
  void aGradeIsAFractionOrPerCent(String heading, String cell) throws IOException {
    assertThat(
            read("time_s,mps," + heading + "~0,10," + cell + "~1,10," + cell).demand().demandAt(0))
        .isCloseTo(149.40, within(0.01));
  }

  @Test
  void aRowOfUnitsMayBeginWithAPerCentSign() throws IOException {
    assertThat(read("grade,time,speed~%,s,m/s~0.2,0,10~0.2,1,10").demand().demandAt(0))
        .isCloseTo(135.38, within(0.01));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
    time_s,mps,grade_rad~0,10,3~1,10,3   | taken to be flat
    time_s;power_w~0.5;21,125~1;22,125   | read as thousands
    """)
  void whatMayNotBeMeantIsPointedOut(String text, String warning) throws IOException {
    assertThat(read(text).summary().warnings()).singleElement().asString().contains(warning);
  }

  private ProfileFile read(String text, String... settings) throws IOException {
    return Reading.profile(Reading.write(folder, text), settings);
  }

  /** Speeds are in km/h, a second apart. */
  @ParameterizedTest
  @CsvSource({
    "36 36 -20 36 36, 4",
    "-0.1 0 5 10, ",
    "36 36 200 36 36, 4",
    "36 36 36 200 201 200 36 36, 5 6 7",
    "200 36 36 36, 2",
    "36 36 36 200, 5",
    "108 108 0 108 108, 4",
    "0 0 0 0 0 0 0 100 100 100 100 100 100 100 100, 9",
    "230 240 250 255 250, ",
    "180 180 255 180 180, 4",
    "36 -9999 36 655.35 36, 3 5"
  })
  void aSpeedThatCannotBeIsABadRow(String speeds, String lines) throws IOException {
    String[] cells = speeds.split(" ", -1);
    String rows =
        IntStream.range(0, cells.length)
            .mapToObj(i -> "~" + i + "," + cells[i])
            .collect(Collectors.joining());

    assertThat(
            read("time_s,speed_kmh" + rows).summary().warnings().stream()
                .filter(line -> line.startsWith("line "))
                .map(line -> line.replaceFirst("line (\\d+).*", "$1"))
                .collect(Collectors.joining(" ")))
        .isEqualTo(lines == null ? "" : lines);
  }

  @Test
  void aSlowSensorInAFastLogMayCatchUpAtOnce() throws IOException {
    String rows =
        IntStream.range(0, 400)
            .mapToObj(i -> "~" + i / 100.0 + "," + 6 * (i / 100))
            .collect(Collectors.joining());

    assertThat(read("time_s,speed_mps" + rows).summary().badRows()).isZero();
  }

  @Test
  void eachCellMayHaveItsOwnPrefixButNotLackOne() throws IOException {
    ProfileFile profile = read("time_s,current~0,150 A~1,0.2 kA~2,250~3,180000 mA~4,150 A");

    assertThat(DoubleStream.of(0, 1, 2, 3).map(profile.demand()::demandAt))
        .containsExactly(150.0, 200.0, 200.0, 180.0);
    assertThat(profile.summary().warnings())
        .singleElement()
        .asString()
        .contains("line 4", "lacks its unit");
  }

  @Test
  void aTableOfBreakpointsKeepsItsSteps() throws IOException {
    FileSummary summary = read("time_s,mps~0,0~1,30~30,30~31,0~60,0~61,30").summary();

    assertThat(summary.details()).containsEntry("distance_km", 0.915);
    assertThat(summary.warnings())
        .filteredOn(line -> line.contains("a step that is meant"))
        .hasSize(3);
  }

  /** From one row on, every so many rows have the second name. */
  @ParameterizedTest
  @CsvSource({
    "asset, 0, 2, 1, 1",
    "device_id, 600, 10, 1, 1",
    "gear_no, 0, 40, 20, 0",
    "counter, 0, 2, 1, 0"
  })
  void aColumnThatMayTellVehiclesApartIsNamed(
      String heading, int from, int every, int rowsATurn, int warnings) throws IOException {
    String rows =
        IntStream.range(0, 800)
            .mapToObj(i -> "~" + i + ",10," + (i >= from && i % every < rowsATurn ? 2 : 1))
            .collect(Collectors.joining());

    assertThat(read("time_s,mps," + heading + rows).summary().warnings())
        .hasSize(warnings)
        .allMatch(line -> line.contains("'" + heading + "' tells"));
  }
}
