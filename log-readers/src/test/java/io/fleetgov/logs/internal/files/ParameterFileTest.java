package io.fleetgov.logs.internal.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.fleetgov.core.AirPathPlant;
import io.fleetgov.schemas.internal.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ParameterFileTest {
  @TempDir Path folder;

  private AirPathPlant read(String text) throws IOException {
    return ParameterFile.read(
        Files.writeString(folder.resolve("plant.txt"), text.replace('~', '\n')));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "# mine~~min_oxygen_ratio = 1.8  # lower~surge_offset=-0.2~",
        "\uFEFFMin-Oxygen-Ratio: 1,8\r~SURGE_OFFSET : \u22120,2\r~",
        "min_oxygen_ratio,1.8,,~,,~\"surge_offset\",\"-2e-1\"",
        "format_version;1~min oxygen ratio;1,8;~surge_offset\t-.2"
      })
  void aFileAsPeopleSaveItGivesTheSamePlant(String text) throws IOException {
    assertThat(read(text).spec())
        .isEqualTo(new AirPathPlant(Map.of("min_oxygen_ratio", 1.8, "surge_offset", -0.2)).spec());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      cells = 380~cells = 370       | line 2: cells is set a second time
      ~ambient_pressure_pa = 101,325 | line 2: '101,325' may be a decimal or thousands
      ambient_pressure_pa = 1 bar   | no unit after it
      cells = many                  | 'many' is not a number
      cells = 1e999                 | not Infinity
      cells =                       | is not 'name = number'
      inertia = 1                   | compressor_inertia_kg_m2
      format_version = 2            | reads only 1
      ~# nothing                    | sets no parameter
      min_oxygen_ratio = 2          | no admissible steady state
      """)
  void aWrongFileIsRefusedWithTheCause(String text, String cause) {
    assertThatThrownBy(() -> read(text))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("plant.txt", cause);
  }

  @Property(tries = 15, seed = "39")
  void aWrittenFileReadsBackAsTheSamePlant(@ForAll long seed) throws IOException {
    SplittableRandom random = new SplittableRandom(seed);
    Map<String, Double> changes = new HashMap<>();
    new AirPathPlant()
        .parameters()
        .forEach(
            (key, value) -> {
              if (random.nextInt(3) == 0) {
                changes.put(
                    key,
                    key.matches("cells|horizon_steps|.*_index|choked_.*") || random.nextBoolean()
                        ? value
                        : value * random.nextDouble(0.9995, 1.0005));
              }
            });
    AirPathPlant plant = new AirPathPlant(changes);
    Path file = Files.createTempFile("plant", ".txt");
    try {
      assertThat(ParameterFile.read(Files.writeString(file, ParameterFile.textOf(plant))).spec())
          .isEqualTo(plant.spec());
    } finally {
      Files.delete(file);
    }
  }
}
