package io.fleetgov.logs.internal.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Which row has the headings, and which of them name a role. "~" ends a line. */
class HeadingsTest {
  private static final String DRIVE = "~0,36~1,36~2,36";

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Device Time [s],Dyno_Spd[km/h]",
        "Sample time (s),VehSpd_kph",
        "time_s,CAN1::VCU::WheelBasedVehicleSpeed [km/h]",
        "time_s,speed_kmh\\XCP:1",
        "time_s,VCU_SPEED_KM_H",
        "time_s,Speed (GPS)~s,km/h",
        "time,speed~double,float32~s,km/h",
        "int,int~time_s,speed_kmh",
        "Cycle,WLTC~time_s,kph",
        "# Urban cycle, cold start~sec,kph",
        "Driver:,Bob~seconds,km/h",
        "Variant,A~time_s,speed_kmh",
        "Unit,A~time_s,speed_kmh",
        "Units,km/h~time_s,speed",
        "s,km/h~Log time,GPS speed",
        "Log time,GPS speed~Since start,Over ground~s,km/h~,smoothed",
        "Laps,1,2~Sector,Name~Marks,9.5,20~Log time (s),GPS speed (km/h)",
        "Time\uFF08s\uFF09,Speed\u3010km/h\u3011"
      })
  void aDriveIsFoundUnder(String headings) throws IOException {
    FileSummary summary = read(headings + DRIVE).summary();

    assertThat(summary.details()).containsEntry("distance_km", 0.02);
    assertThat(summary.warnings()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Wind speed (m/s)",
        "Speed (wind)(m/s)",
        "wind.speed [m/s]",
        "WIND_SPEED_MPS",
        "Speed limit (km/h)",
        "Max GPS speed (km/h)",
        "Engine speed (rpm)",
        "Stream speed (m/s)",
        "Battery current (A)",
        "BMS.current [A]",
        "Heater power (kW)",
        "Relative speed (km/h)",
        "Fuel power (kW)",
        "Wind~s,m/s"
      })
  void whatMayBeSomethingElseIsNeverTaken(String heading) {
    assertThatThrownBy(() -> read("time_s," + heading + DRIVE))
        .hasMessageContainingAll(
            "no speed, power or current column", heading.replaceFirst("~.*", ""));
  }

  @Test
  void aQualifiedNameYieldsToAPlainOneAndTwoNeedAChoice() throws IOException {
    String rows = "~0,36,20~1,36,20";

    assertThat(read("time_s,GPS speed (km/h),power_kw" + rows).summary().kind())
        .isEqualTo(FileKind.POWER);
    assertThat(read("time_s,power_hp,speed_kmh" + rows).summary().kind()).isEqualTo(FileKind.SPEED);
    assertThat(read("time_s,speed_kmh,knots" + rows).summary().details())
        .containsEntry("distance_km", 0.01);
    assertThat(read("time_s,power_hp" + DRIVE).summary().kind()).isEqualTo(FileKind.POWER);
    assertThatThrownBy(() -> read("Zeit,Wind~sec,m/s" + DRIVE))
        .hasMessageContaining("'Zeit', 'Wind'");
    assertThatThrownBy(() -> read("time_s,GPS speed (km/h),Wheel speed (km/h)" + rows))
        .hasMessageContaining("could be any of 'GPS speed (km/h)', 'Wheel");
    assertThat(read("time_s,ABS.speed [km/h]" + DRIVE).summary().warnings())
        .singleElement()
        .asString()
        .contains("is taken for the speed");
  }

  @ParameterizedTest
  @CsvSource({
    "power (PS), power=kW",
    "power_PS, power=kW",
    "'power~s,PS', power=kW",
    "power (hp), power=kW",
    "speed [ft/s], speed=km/h"
  })
  void aFlagAgainstTheFilesOwnUnitIsPointedOut(String heading, String unit) throws IOException {
    assertThat(
            read(
                    "time_s," + heading + DRIVE,
                    "column." + unit.replaceFirst("=.*", "=2"),
                    "unit." + unit)
                .summary()
                .warnings())
        .singleElement()
        .asString()
        .contains("against the file's own unit");
  }

  @ParameterizedTest
  @ValueSource(strings = {"Distance", "s [m]", "odometer_km", "Weg (km)"})
  void aDistanceIsNoTimeWhateverTheFlags(String heading) {
    assertThatThrownBy(() -> read(heading + ",speed_kmh" + DRIVE, "column.time=1 & unit.time=s"))
        .hasMessageContaining("is a distance");
  }

  @ParameterizedTest
  @ValueSource(strings = {"a note~", "gain,1,2~"})
  void theLimitOfRowsAboveTheDataIsNamed(String note) throws IOException {
    assertThat(read(note.repeat(299) + "time_s,speed_kmh" + DRIVE).summary().rows()).isEqualTo(3);
    for (int notes : new int[] {300, 1_000}) {
      assertThatThrownBy(() -> read(note.repeat(notes) + "time_s,speed_kmh" + DRIVE))
          .hasMessageContaining("300 rows above");
    }
  }

  private ProfileFile read(String text, String... settings) throws IOException {
    return Reading.profile(Reading.write(folder, text), settings);
  }
}
