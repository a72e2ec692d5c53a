package io.fleetgov.dataset.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.fleetgov.avro.DatasetRow;
import io.fleetgov.avro.DatasetSnapshot;
import io.fleetgov.avro.LabelFrame;
import io.fleetgov.avro.Split;
import io.fleetgov.core.AirPathPlant;
import io.fleetgov.core.PlantSpec;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DatasetTest {
  private static final PlantSpec SPEC = new AirPathPlant().spec();
  private static final DatasetFolder.Progress PROGRESS =
      new DatasetFolder.Progress("topic", List.of(5L, 7L), 3);

  @TempDir Path root;

  @Test
  void aVersionHoldsItsParentsRowsAndNeverChanges() {
    DatasetFolder folder = new DatasetFolder(root);
    DatasetSnapshot first = folder.append(null, rows("a"), SPEC, PROGRESS);
    DatasetSnapshot empty = folder.append(first, List.of(), SPEC, PROGRESS);
    DatasetSnapshot third = folder.append(empty, rows("b"), SPEC, PROGRESS);

    assertThat(new DatasetFolder(root).latest()).contains(third);
    assertThat(read(first)).isEqualTo(rows("a"));
    assertThat(read(third))
        .isEqualTo(Stream.concat(rows("a").stream(), rows("b").stream()).toList());
    assertThat(DatasetFolder.rows(third)).isEqualTo(4);
    assertThat(third.getHash()).isNotEqualTo(first.getHash());
  }

  @Test
  void aCrashBeforeTheManifestDoublesNoRow() throws IOException {
    DatasetFolder folder = new DatasetFolder(root);
    DatasetSnapshot first = folder.append(null, rows("a"), SPEC, PROGRESS);
    folder.append(first, rows("b"), SPEC, PROGRESS);
    Files.delete(root.resolve("snapshots/00000002.json"));

    DatasetSnapshot again = folder.append(folder.latest().orElseThrow(), rows("b"), SPEC, PROGRESS);

    assertThat(read(again)).hasSize(4).doesNotHaveDuplicates();
  }

  @Test
  void aChangedSegmentIsRefused() throws IOException {
    DatasetSnapshot snapshot = new DatasetFolder(root).append(null, rows("a"), SPEC, PROGRESS);
    Files.write(root.resolve("segments/00000001.avro"), new byte[1], StandardOpenOption.APPEND);
    assertThatThrownBy(() -> read(snapshot))
        .hasMessageContainingAll("00000001.avro", "has changed");
  }

  @Test
  void onlySamplesWithSomethingToDecideBecomeRows() {
    assertThat(rows("a")).extracting(DatasetRow::getSequence).containsExactly(0L, 2L);
    assertThat(rows("a").get(1).getState()).containsExactly(163e3, 6006.0, 179e3, 0.1 / 3);
  }

  @Test
  void unsoundLabelsAreRefused() {
    assertThatThrownBy(() -> LabelRows.of(labels("a").setPlantHash("other").build(), SPEC))
        .hasMessageContaining("another plant");
    assertThatThrownBy(() -> LabelRows.of(labels("a").setLabelA(List.of(1.0)).build(), SPEC))
        .hasMessageContaining("uneven");
    assertThatThrownBy(
            () -> LabelRows.of(labels("a").setLabelA(List.of(151.0, 151.0, 1e300)).build(), SPEC))
        .hasMessageContaining("out of range");
  }

  @Test
  void tripsAreSplitSeventyFifteenFifteen() {
    Map<Split, Long> trips =
        IntStream.range(0, 10_000)
            .mapToObj(trip -> LabelRows.splitOf("car", "trip-" + trip))
            .collect(Collectors.groupingBy(split -> split, Collectors.counting()));
    // Three standard deviations of a fair draw.
    assertThat(trips.get(Split.TRAIN)).isCloseTo(7000, within(140L));
    assertThat(trips.get(Split.VALIDATION)).isCloseTo(1500, within(110L));
    assertThat(trips.get(Split.TEST)).isCloseTo(1500, within(110L));
  }

  private List<DatasetRow> read(DatasetSnapshot snapshot) {
    List<DatasetRow> rows = new ArrayList<>();
    new DatasetFolder(root).forEachRow(snapshot, rows::add);
    return rows;
  }

  private static List<DatasetRow> rows(String trip) {
    return LabelRows.of(labels(trip).build(), SPEC);
  }

  private static LabelFrame.Builder labels(String trip) {
    return LabelFrame.newBuilder()
        .setVehicleId("car")
        .setTripId(trip)
        .setPlantId(SPEC.id())
        .setPlantHash(SPEC.parameterHash())
        .setPrgIterations(15)
        .setModelVersion(0)
        .setSequence(List.of(0L, 1L, 2L))
        .setTimeS(List.of(0.0, 0.01, 0.02))
        .setState(
            List.of(
                List.of(161e3, 162e3, 163e3),
                List.of(6004.0, 6005.0, 6006.0),
                List.of(177e3, 178e3, 179e3),
                List.of(0.01, 0.02, 0.1 / 3)))
        .setPreviousA(List.of(150.0, 151.0, 151.0))
        .setDemandA(List.of(151.0, 151.0, 200.0))
        .setNominalA(List.of(150.0, 151.0, 151.0))
        .setLabelA(List.of(151.0, 151.0, 158.0));
  }
}
