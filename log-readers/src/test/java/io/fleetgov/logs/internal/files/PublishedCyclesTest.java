package io.fleetgov.logs.internal.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.fleetgov.schemas.internal.BadInputException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Drive cycles as their publishers hold them. They are not ours to ship, so they may be absent. */
class PublishedCyclesTest {
  private static final Path CYCLES =
      Path.of(System.getProperty("fleetgov.root", ".."), "..", "shared", "cycles");

  @BeforeEach
  void needsTheCycles() {
    assumeTrue(Files.isDirectory(CYCLES), "no ../shared/cycles folder");
  }

  @ParameterizedTest
  @CsvSource({
    "carculator_car.csv, WLTC, km/h, 3144, 1800, 23.262",
    "cmap_4109114_1_2007-05-17.csv, , , 1529, 32838, 19.385",
    "epa_uddscol.txt, , , 1370, 1369, 11.99",
    "epa_us06.txt, , , 601, 600, 12.888",
    "evsim_sc03.csv, , , 601, 600, 5.761",
    "fastsim_HHDDTCruiseSmooth.csv, , , 2224, 2291.5, 37.141",
    "fastsim_udds.csv, , , 1370, 1369, 11.99",
    "fastsim_us06.csv, , , 601, 600, 12.888",
    "fastsim_wltc_3b.csv, , , 1801, 1800, 23.266",
    "hwycol_noheader.txt, , mph, 766, 765, 16.507",
    "simba_ArtUrban.csv, , , 994, 993, 4.87",
    "tsdc_trip_42648.csv, , , 301, 300, 3.415"
  })
  void itHasItsPublishedLength(
      String name, String column, String unit, long rows, double durationS, double distanceKm) {
    FileSummary summary =
        read(
            name,
            column == null ? null : "column.speed=" + column,
            unit == null ? null : "unit.speed=" + unit);
    assertThat(summary.rows()).isEqualTo(rows);
    assertThat(summary.badRows()).isZero();
    assertThat(summary.durationS()).isEqualTo(durationS);
    assertThat(summary.details().get("distance_km").doubleValue())
        .isCloseTo(distanceKm, withinPercentage(0.5));
  }

  @ParameterizedTest
  @CsvSource({
    "carculator_car.csv, CADC Urban",
    "hwycol_noheader.txt, unit setting speed=",
    "jrc_V_class3b.txt, rows of many lengths",
    "nedc_segments.csv, segments"
  })
  void oneThatCouldBeMisreadIsRefused(String name, String cause) {
    assertThatThrownBy(() -> read(name))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void aRealDaysGapsAreReportedAndNotDriven() {
    assertThat(read("cmap_4109114_1_2007-05-17.csv").details())
        .containsEntry("gaps", 7L)
        .containsEntry("longest_gap_s", 22_676.0)
        .containsEntry("driven_s", 1528.0);
  }

  @Test
  void aBatteryCellsCurrentIsSaidToLieOutsideTheWindow() {
    assertThat(read("pybamm_US06_current.csv").warnings())
        .singleElement()
        .asString()
        .contains("100.0 %");
  }

  private static FileSummary read(String name, String... settings) {
    return Reading.profile(CYCLES.resolve(name), settings).summary();
  }
}
