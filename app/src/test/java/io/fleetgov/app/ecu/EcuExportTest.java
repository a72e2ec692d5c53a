package io.fleetgov.app.ecu;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.fleetgov.app.Run;
import io.fleetgov.app.ServiceProcess;
import io.fleetgov.core.AirPathPlant;
import io.fleetgov.core.GaussianProcess;
import io.fleetgov.core.Layer;
import io.fleetgov.core.Model;
import io.fleetgov.core.Network;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.Scaling;
import io.fleetgov.core.internal.robust.RobustPlant;
import io.fleetgov.fleet.internal.release.ModelRecords;
import io.fleetgov.schemas.internal.files.Folders;
import io.fleetgov.schemas.internal.format.JsonFiles;
import io.fleetgov.trainer.internal.ecu.EcuExport;
import io.fleetgov.trainer.internal.ecu.EcuPlant;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The command {@code ecu export}, and what it refuses. */
class EcuExportTest {
  private static final AirPathPlant PLANT = new AirPathPlant();
  private static final PlantSpec SPEC = PLANT.spec();
  private static final List<Scaling> SCALINGS = Collections.nCopies(6, new Scaling(0, 1));

  @TempDir Path folder;

  static Model gaussianProcess() {
    return Model.of(
        new GaussianProcess(SCALINGS, 1, new double[1][6], new double[1], new Scaling(0, 1)),
        0,
        20,
        0);
  }

  static Model withHiddenUnits(int units) {
    return Model.of(
        new Network(
            SCALINGS,
            List.of(
                new Layer(new double[units][6], new double[units]),
                new Layer(new double[1][units], new double[1])),
            new Scaling(0, 1)),
        0,
        20,
        0);
  }

  @Test
  void itCopiesTheWholeLibraryWhichNeedsOnlyTheMathsAndTheStringHeaders() throws IOException {
    Firmware firmware = Firmware.export(folder.resolve("new folder"));
    Path library = Tools.ECU_TESTS.getParent();
    try (Stream<Path> files = Files.walk(library)) {
      assertThat(
              files.filter(
                  file ->
                      file.toString().matches(".*\\.([ch]|txt)")
                          && !file.startsWith(Tools.ECU_TESTS)))
          .isNotEmpty()
          .allSatisfy(
              file ->
                  assertThat(firmware.folder().resolve(library.relativize(file)))
                      .hasSameBinaryContentAs(file));
    }

    Tools.require("cc", "nm");
    Tools.run(
        firmware.folder(),
        "cc",
        Firmware.FLAGS,
        "-pedantic",
        "-Wconversion",
        "-Wdouble-promotion",
        "-fno-pic",
        "-fno-stack-protector",
        "-U_FORTIFY_SOURCE",
        firmware.sources(),
        "-r",
        "-nostdlib",
        "-o",
        "all.o");
    List<String> symbols =
        Tools.run(firmware.folder(), "nm", "all.o")
            .lines()
            .map(line -> line.substring(line.lastIndexOf(' ') - 1))
            .toList();
    // None is a variable, and those from outside are of math.h and string.h.
    assertThat(symbols)
        .contains("T fleetgov_decide")
        .allMatch(symbol -> symbol.matches("[TtRr] .*|U (mem(cpy|set|cmp|move)|fmaf|sqrtf|fabsf)"));
  }

  @Test
  void itSaysPlainlyWhatItCannotExport() throws IOException {
    assertRefused("a Gaussian process", "--model", fileOf(gaussianProcess()));
    assertRefused("65 hidden units", "--model", fileOf(withHiddenUnits(65)));
    assertRefused(
        "out of a float's range", "--model", fileOf(withHiddenUnits(2).withMbar(0, 1e39, 0)));
    assertRefused(
        "plant_hash",
        "--model",
        Firmware.TRAINED_MODEL,
        "--parameters",
        ServiceProcess.ROOT.resolve("examples/small-wheel.txt"));
    assertRefused("--budget", "--budget", 0);
    assertRefused("cannot show the constraints", "--sensors", "p_sm");
    assertThatThrownBy(() -> EcuPlant.requireAirPath(new RobustPlant(PLANT)))
        .hasMessageContaining("the fuel cell's equations and no others");
  }

  @Test
  void itReplacesAnEarlierExportAndNoFileOfTheUsers() throws IOException {
    Path own = Files.writeString(folder.resolve("CMakeLists.txt"), "mine");

    assertThat(Run.of("ecu", "export", "--out", folder).err())
        .contains("CMakeLists.txt would be replaced");
    assertThat(Folders.namesIn(folder)).containsExactly("CMakeLists.txt");
    Files.move(own, folder.resolve("main.c"));
    Firmware.export(folder);
    Firmware.export(folder, "--budget", 3);
    assertThat(folder.resolve("main.c")).hasContent("mine");
    assertThat(folder.resolve(EcuExport.GENERATED)).content().contains(".budget = 3U");
  }

  private Path fileOf(Model model) throws IOException {
    Path file = folder.resolve("model.json");
    JsonFiles.write(
        file,
        ModelRecords.describe(model, SPEC)
            .setVersion(1)
            .setCreated(Instant.EPOCH)
            .setTraining(ModelRecords.readFile(Firmware.TRAINED_MODEL, SPEC).getTraining())
            .setScores(Map.of())
            .build());
    return file;
  }

  private void assertRefused(String cause, Object... flags) {
    Run run =
        Run.of(
            Stream.concat(
                    Stream.of("ecu", "export", "--out", folder.resolve("out")),
                    Arrays.stream(flags))
                .toArray());

    assertThat(run.err()).contains(cause).hasLineCount(1);
    assertThat(run.status()).isEqualTo(2);
    assertThat(folder.resolve("out")).doesNotExist();
  }
}
