package io.fleetgov.fleet.internal.release;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.fleetgov.avro.ModelRecord;
import io.fleetgov.core.AirPathPlant;
import io.fleetgov.core.GaussianProcess;
import io.fleetgov.core.Model;
import io.fleetgov.core.Scaling;
import io.fleetgov.fleet.ModelFiles;
import io.fleetgov.schemas.Wire;
import io.fleetgov.schemas.internal.BadInputException;
import io.fleetgov.schemas.internal.format.JsonFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Collections;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ModelFileTest {
  @TempDir Path folder;

  @Property(tries = 30, seed = "4")
  void aModelComesBackFromItsFileBitForBit(@ForAll long version) throws IOException {
    Path file = Files.createTempFile("model", ".json");
    try {
      JsonFiles.write(file, TestModels.record(version));
      assertThat(Wire.MODEL.encode(JsonFiles.read(file, ModelRecord.class)))
          .isEqualTo(Wire.MODEL.encode(TestModels.record(version)));
    } finally {
      Files.delete(file);
    }
  }

  @Test
  void aProgramLoadsItForItsPlantAndForNoOther() throws IOException {
    Path file = Files.writeString(folder.resolve("model.json"), text());

    Model model = ModelFiles.read(file, new AirPathPlant());

    assertThat(model.mbar()).containsExactly(-5e-5, 16, 0);
    assertThat(model.network().orElseThrow().layers()).hasSize(2);
    assertThatThrownBy(() -> ModelFiles.read(file, new AirPathPlant(Map.of("window_max_a", 280.0))))
        .isInstanceOf(IOException.class)
        .hasMessageContainingAll("model.json", "plant_hash");
    assertThatThrownBy(() -> ModelFiles.read(folder.resolve("missing.json"), new AirPathPlant()))
        .isInstanceOf(IOException.class)
        .hasMessageContaining("missing.json");
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
  void itReadsAsAWindowsEditorSavesIt(String charset) throws IOException {
    Path file =
        Files.write(
            folder.resolve("saved.json"),
            ("\uFEFF" + text().replace("\n", "\r\n")).getBytes(charset));
    assertThat(ModelRecords.readFileOrBaseline(file, TestModels.SPEC).version()).isEqualTo(7);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          "format_version": 1 | "format_version": 2   | format_version 2
          "mbar"              | "m_bar"               | the field mbar is missing
          16.0, 0.0 ]         | 16.0 ]                | mbar has 2 values
          16.0, 0.0 ]         | "16", 0.0 ]           | mbar[1] must be a number
          16.0, 0.0 ]         | 1e999, 0.0 ]          | mbar must be finite
          0.1, -0.2           | 0.1                   | 2 rows of weights and 1 biases
          fuel-cell-air-path  | boiler                | plant_id is 'boiler'
          "p_ca_pa"           | "p_ca_kpa"            | feature_names
          "horizon_steps": 500 | "horizon_steps": 50  | horizon_steps
          "version": 7,       | "version": 7          | line 4: not valid JSON
          "version": 7,       | "mbar": [],           | Duplicate field 'mbar'
          "rbar": [ ]         | "rbar": [1, 2, 3]     | both mbar and rbar
          "margins": [ ]      | "margins": [1, -2, 3] | margins cannot be negative
          "margins": [ ]      | "margins": [1]        | margins has 1 values
          "gp_points": [ ]    | "gp_points": [[1]]    | both layers and gp_points
          "bisection_steps": 0 | "bisection_steps": 99 | from 0 to 60
          """)
  void aDamagedFileIsRefusedWithItsNameAndTheCause(String good, String bad, String cause)
      throws IOException {
    assertThat(text()).contains(good);
    Path file = Files.writeString(folder.resolve("damaged.json"), text().replace(good, bad));
    assertThatThrownBy(() -> ModelRecords.readFileOrBaseline(file, TestModels.SPEC))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("damaged.json", cause);
  }

  @Test
  void aGaussianProcessWithRbarMarginsAndASolverComesBackFromItsFile() throws IOException {
    Random random = new Random(1);
    double[] features = random.doubles(6).toArray();
    GaussianProcess process =
        new GaussianProcess(
            Collections.nCopies(6, new Scaling(0.1, 2)),
            0.7,
            new double[][] {random.doubles(6).toArray(), random.doubles(6).toArray()},
            new double[] {1.5, -2},
            new Scaling(0.5, 3));
    Model model =
        Model.of(process).withRbar(0.01, 900, 0).withMargins(0.03, 2000, 0).withBisectionSteps(12);
    Path file = folder.resolve("process.json");
    JsonFiles.write(
        file,
        ModelRecords.describe(model, TestModels.SPEC)
            .setVersion(1)
            .setCreated(Instant.EPOCH)
            .setTraining(TestModels.record(1).getTraining())
            .build());

    Model read = ModelRecords.readFileOrBaseline(file, TestModels.SPEC).model();

    assertThat(read.approximator().orElseThrow().newEvaluator().applyAsDouble(features))
        .isEqualTo(process.newEvaluator().applyAsDouble(features));
    assertThat(read.rbar()).containsExactly(0.01, 900, 0);
    assertThat(read.mbar()).containsExactly(0, 0, 0);
    assertThat(read.margins()).containsExactly(0.03, 2000, 0);
    assertThat(read.bisectionSteps()).isEqualTo(12);
  }

  private String text() throws IOException {
    JsonFiles.write(folder.resolve("model.json"), TestModels.record(7));
    return Files.readString(folder.resolve("model.json"));
  }
}
