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
import io.fleetgov.schemas.internal.files.Folders;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DatasetTest {
  private static final PlantSpec SPEC = new AirPathPlant().spec();

  @TempDir Path root;

  @Test
  void aVersionNeverChangesAndACrashBeforeItsManifestDoublesNoRow() throws IOException {
    DatasetSnapshot first = collect("a");
    collect("b");
    Files.delete(root.resolve("snapshots/00000002.json"));

    DatasetSnapshot again = collect("b");

    assertThat(read(first)).isEqualTo(rows("a"));
    assertThat(read(again))
        .isEqualTo(Stream.concat(rows("a").stream(), rows("b").stream()).toList());
    assertThat(List.of(again.getVersion(), again.getRowsSeen(), again.getLabelsRead()))
        .containsExactly(2L, 4L, 6L);
    assertThat(again.getHash()).isNotEqualTo(first.getHash());
  }

  @Test
  void aChangedSegmentIsRefused() throws IOException {
    DatasetSnapshot snapshot = collect("a");
    Files.write(root.resolve("segments/00000001.avro"), new byte[1], StandardOpenOption.APPEND);

    assertThatThrownBy(() -> read(snapshot))
        .hasMessageContainingAll("00000001.avro", "has changed");
  }

  @Test
  void oldVersionsArePrunedUnlessTheyArePinned() throws IOException {
    DatasetFolder folder = new DatasetFolder(root);
    folder.pins().holdFor(7, Set.of(2L, 3L));
    Pins.Lease round = folder.pins().lease(4);
    IntStream.range(0, 11).forEach(trip -> collect("trip-" + trip));
    Files.createFile(root.resolve("segments/00000012.avro.1a2b3c4d.partial"));
    Files.createFile(root.resolve("segments/notes.txt"));
    assertThat(folder.versions()).containsExactly(2L, 3L, 4L, 7L, 8L, 9L, 10L, 11L);

    round.close();
    folder.pins().holdFor(9, Set.of(3L));
    // A second trainer that lags behind cannot lift the pins of a later release.
    folder.pins().holdFor(8, Set.of());
    collect("last");

    assertThat(folder.versions()).containsExactly(3L, 8L, 9L, 10L, 11L, 12L);
    assertThat(Folders.namesIn(root.resolve("segments")))
        .filteredOn(name -> !name.contains("demand"))
        .hasSize(7)
        .contains("notes.txt");
    assertThat(read(folder.snapshot(3).orElseThrow())).hasSize(6);
  }

  @Test
  void aDatasetWithNoCapIsCarriedOnAndItsVersionsStay() throws IOException {
    for (String file :
        List.of(
            "snapshots/00000001.json",
            "snapshots/00000002.json",
            "segments/00000001.avro",
            "segments/00000002.avro")) {
      Files.createDirectories(root.resolve(file).getParent());
      Files.copy(Path.of("src/test/resources/uncapped", file), root.resolve(file));
    }
    IntStream.range(0, 7).forEach(trip -> collect("new-" + trip));

    DatasetFolder folder = new DatasetFolder(root);
    assertThat(folder.versions()).containsExactly(1L, 2L, 5L, 6L, 7L, 8L, 9L);
    assertThat(read(folder.snapshot(2).orElseThrow()))
        .extracting(DatasetRow::getTripId)
        .containsExactly("trip", "later");
    assertThat(read(folder.latest().orElseThrow())).hasSize(2 + 14);
  }

  @Test
  void demandIsRecordedFromTestTripsAloneAndCarriedOnAfterARestart() {
    List<String> trips = IntStream.range(0, 400).mapToObj(trip -> "trip-" + trip).toList();
    for (long first : List.of(0L, 3L, 7L)) {
      Dataset dataset = new Dataset(SPEC, new DatasetFolder(root), Retention.DEFAULT);
      trips.forEach(
          trip ->
              dataset.add(
                  labels(trip)
                      .setSequence(List.of(first, first + 1, first + 2))
                      .setTimeS(List.of(first + 0.0, first + 1.0, first + 2.0))
                      .build(),
                  0));
      dataset.cut("topic", List.of());
    }

    DatasetFolder folder = new DatasetFolder(root);
    assertThat(folder.recordings(folder.latest().orElseThrow()))
        .hasSize(DemandRecorder.MAX_RECORDINGS)
        .allSatisfy(
            recording -> {
              assertThat(LabelRows.splitOf("car", recording.getTripId())).isEqualTo(Split.TEST);
              // Sample 6 never came.
              assertThat(recording.getDemandA())
                  .containsExactly(151.0, 151.0, 200.0, 151.0, 151.0, 200.0);
            });
  }

  /** Starts anew from the folder, as after a restart. */
  private DatasetSnapshot collect(String trip) {
    Dataset dataset = new Dataset(SPEC, new DatasetFolder(root), Retention.DEFAULT);
    dataset.add(labels(trip).build(), 0);
    return dataset.cut("topic", List.of()).orElseThrow();
  }

  @Test
  void onlySamplesWithSomethingToDecideBecomeRows() {
    assertThat(rows("a")).extracting(DatasetRow::getSequence).containsExactly(0L, 2L);
    assertThat(rows("a")).extracting(DatasetRow::getBinding).containsExactly("none", "starvation");
    assertThat(rows("a").get(1).getState()).containsExactly(163e3, 6006.0, 179e3, 0.1 / 3);
  }

  @Test
  void unsoundLabelsAreRefused() {
    assertThatThrownBy(() -> LabelRows.of(labels("a").setPlantHash("other").build(), 0, SPEC))
        .hasMessageContaining("another plant");
    assertThatThrownBy(() -> LabelRows.of(labels("a").setLabelA(List.of(1.0)).build(), 0, SPEC))
        .hasMessageContaining("uneven");
    assertThatThrownBy(
            () ->
                LabelRows.of(labels("a").setLabelA(List.of(151.0, 151.0, 1e300)).build(), 0, SPEC))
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
    return LabelRows.of(labels(trip).build(), 0, SPEC);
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
        .setBinding(List.of(-1, -1, 0))
        .setLabelA(List.of(151.0, 151.0, 158.0));
  }
}
