package io.fleetgov.dataset.internal.export;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import io.fleetgov.avro.DatasetRow;
import io.fleetgov.avro.Split;
import io.fleetgov.core.Interval;
import io.fleetgov.dataset.internal.Stratum;
import java.util.List;
import org.junit.jupiter.api.Test;

class ExportSummaryTest {
  private static final ExportColumn LABEL =
      new ExportColumn("label_a", ExportColumn.Type.DOUBLE, "A", "", DatasetRow::getLabelA);

  @Test
  void itCountsRowsAndTripsAndLeavesMissingNumbersOutOfARange() {
    ExportSummary summary = new ExportSummary(List.of(LABEL), new Interval(125, 300));

    summary.add(row("bus", "log-estimated-1", Split.TEST, 140));
    summary.add(row("bus", "second", Split.TRAIN, Double.NaN));
    summary.add(row("bus", "second", Split.TRAIN, 131));
    summary.add(row("ambulance", "second", Split.TRAIN, 135));

    assertThat(summary.vehicles())
        .containsExactly(
            new ExportSummary.VehicleCounts("ambulance", 1, 1),
            new ExportSummary.VehicleCounts("bus", 2, 3));
    assertThat(summary.columns()).containsExactly(new ExportSummary.ColumnRange(LABEL, 131, 140));
    assertThat(summary.rowsByStratum()).containsExactly(entry(new Stratum(0, true, "none"), 4L));
    assertThat(summary.rowsIn(Split.TRAIN)).isEqualTo(3);
    assertThat(summary.rowsIn(Split.VALIDATION)).isZero();
    assertThat(summary.rowsWithEstimatedState()).isOne();
  }

  private static DatasetRow row(String vehicleId, String tripId, Split split, double labelA) {
    DatasetRow row = new DatasetRow();
    row.setVehicleId(vehicleId);
    row.setTripId(tripId);
    row.setSplit(split);
    row.setPreviousA(130);
    row.setDemandA(140);
    row.setBinding("none");
    row.setLabelA(labelA);
    return row;
  }
}
