package io.fleetgov.app;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.fleetgov.avro.DatasetRow;
import io.fleetgov.avro.DemandRecording;
import io.fleetgov.core.AirPathPlant;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.dataset.internal.DatasetFolder;
import io.fleetgov.fleet.internal.release.KeyFiles;
import io.fleetgov.fleet.internal.release.ModelCatalog;
import io.fleetgov.fleet.internal.release.ModelRecords;
import io.fleetgov.fleet.internal.release.Trust;
import io.fleetgov.logs.internal.files.ParameterFile;
import io.fleetgov.schemas.Wire;
import io.fleetgov.schemas.internal.files.Folders;
import io.fleetgov.schemas.internal.format.RecordFormats;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;
import org.apache.avro.file.DataFileStream;
import org.apache.avro.specific.SpecificRecord;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Every stored format, as a build once wrote it. The files never change: a new schema gets a new
 * pair of a record and its JSON.
 */
class GoldenFilesTest {
  private static final Path GOLDEN = Path.of("src/test/resources/golden");
  private static final PlantSpec SPEC = new AirPathPlant().spec();

  @TempDir Path folder;

  static List<Wire<?>> wires() throws IllegalAccessException {
    List<Wire<?>> wires = new ArrayList<>();
    for (var field : Wire.class.getFields()) {
      wires.add((Wire<?>) field.get(null));
    }
    return wires;
  }

  static Stream<String> records() {
    return Folders.namesIn(GOLDEN.resolve("records")).stream()
        .filter(name -> name.endsWith(".bin"))
        .sorted();
  }

  @ParameterizedTest
  @MethodSource("records")
  void aRecordOpensWithEveryValueThatItHad(String name) throws Exception {
    byte[] stored = bytes(name);
    Wire<?> wire =
        wires().stream().filter(each -> each.recognises(stored)).findFirst().orElseThrow();

    assertKeeps(
        new ObjectMapper().readTree(bytes(name.replace(".bin", ".json"))),
        new ObjectMapper().readTree(wire.decode(stored).toString()),
        name);
  }

  @ParameterizedTest
  @MethodSource("wires")
  void eachPresentSchemaHasAGoldenRecord(Wire<?> wire) {
    assertThat(records().map(GoldenFilesTest::bytes).filter(wire::recognises))
        .anyMatch(stored -> hasPresentHeader(wire, stored));
  }

  @ParameterizedTest
  @MethodSource("wires")
  void eachEarlierSchemaReadsThePresentOneAndIsReadByIt(Wire<?> wire) {
    Schema present =
        wire.decode(
                records()
                    .map(GoldenFilesTest::bytes)
                    .filter(wire::recognises)
                    .findFirst()
                    .orElseThrow())
            .getSchema();

    RecordFormats.readableAs(present)
        .forEach(earlier -> assertCompatibleBothWays(earlier, present));
  }

  @Test
  void theSameHoldsForADatasetsFiles() throws IOException {
    for (var file :
        Map.of("00000002.avro", DatasetRow.SCHEMA$, "00000002-demand.avro", DemandRecording.SCHEMA$)
            .entrySet()) {
      try (var stored =
          new DataFileStream<>(
              Files.newInputStream(GOLDEN.resolve("dataset/segments/" + file.getKey())),
              new org.apache.avro.generic.GenericDatumReader<>())) {
        assertCompatibleBothWays(stored.getSchema(), file.getValue());
      }
    }
  }

  @Test
  void aDatasetExportsTheSameRows() throws IOException {
    Run.of("dataset", "export", "--data-dir", GOLDEN, "--out", folder.resolve("rows.csv"), "--json")
        .json();
    List<CSVRecord> before = Run.csv(GOLDEN.resolve("rows.csv"));
    List<CSVRecord> now = Run.csv(folder.resolve("rows.csv"));

    assertThat(now)
        .hasSize(98)
        .zipSatisfy(
            before, (row, stored) -> assertThat(row.toMap()).containsAllEntriesOf(stored.toMap()));
    DatasetFolder dataset = new DatasetFolder(GOLDEN.resolve("dataset"));
    assertThat(dataset.recordings(dataset.requireLatest(SPEC))).hasSize(2);
  }

  @Test
  void aVehiclesReleaseFileVerifiesAndHoldsTheModelOfTheModelFile() {
    ModelCatalog catalog =
        new ModelCatalog(
            SPEC, Trust.in(List.of(KeyFiles.readPublic(GOLDEN.resolve("release.pub")))));

    assertThat(catalog.restore(Wire.RELEASE_BUNDLE.decode(bytes("ReleaseBundle-1.bin")))).isEmpty();
    assertThat(catalog.lineup().inService().version()).isEqualTo(1);
    assertThat(Wire.MODEL.encode(catalog.record(1).orElseThrow()))
        .isEqualTo(Wire.MODEL.encode(ModelRecords.readFile(GOLDEN.resolve("model.json"), SPEC)));
  }

  @Test
  void aParameterFileNamesTheSamePlantAndAMappingReadsTheSameTable() throws IOException {
    assertThat(ParameterFile.read(GOLDEN.resolve("plant.txt")).spec().parameterHash())
        .isEqualTo("4bedfa788ed1525b");
    JsonNode table =
        Run.of(
                "inspect",
                GOLDEN.resolve("mapped.csv"),
                "--mapping",
                GOLDEN.resolve("mapping.txt"),
                "--max-step",
                100,
                "--json")
            .json();
    assertThat(table.get("kind").asText()).isEqualTo("power");
    assertThat(table.get("duration_s").asInt()).isEqualTo(120);
  }

  private static void assertCompatibleBothWays(Schema earlier, Schema present) {
    assertThat(
            SchemaCompatibility.checkReaderWriterCompatibility(present, earlier)
                .getResult()
                .getIncompatibilities())
        .isEmpty();
    assertThat(
            SchemaCompatibility.checkReaderWriterCompatibility(earlier, present)
                .getResult()
                .getIncompatibilities())
        .isEmpty();
  }

  /** Fields may have been added since. */
  private static void assertKeeps(JsonNode stored, JsonNode read, String path) {
    if (stored.isObject()) {
      stored.forEachEntry((name, value) -> assertKeeps(value, read.path(name), path + "." + name));
    } else if (stored.isArray()) {
      assertThat(read.size()).as(path).isEqualTo(stored.size());
      IntStream.range(0, stored.size())
          .forEach(i -> assertKeeps(stored.get(i), read.get(i), path + "." + i));
    } else {
      assertThat(read).as(path).isEqualTo(stored);
    }
  }

  private static <T extends SpecificRecord> boolean hasPresentHeader(Wire<T> wire, byte[] stored) {
    return Arrays.equals(stored, 0, 10, wire.encode(wire.decode(stored)), 0, 10);
  }

  private static byte[] bytes(String name) {
    try {
      return Files.readAllBytes(GOLDEN.resolve("records").resolve(name));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
