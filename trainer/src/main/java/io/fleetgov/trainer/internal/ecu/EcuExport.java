package io.fleetgov.trainer.internal.ecu;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.fleetgov.core.Model;
import io.fleetgov.core.internal.Budget;
import io.fleetgov.core.internal.Constants;
import io.fleetgov.core.internal.robust.StateEstimation;
import io.fleetgov.fleet.internal.release.Ed25519;
import io.fleetgov.fleet.internal.release.NumberedModel;
import io.fleetgov.schemas.internal.BadInputException;
import io.fleetgov.schemas.internal.files.AtomicFile;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;

/** The files of an export: the library as it is, and one file that is generated. */
public final class EcuExport {
  public static final String GENERATED = "fleetgov_exported.c";

  /** The files of {@code ecu/} that a user gets. The build puts them beside this class. */
  static final List<String> LIBRARY =
      List.of(
          "CMakeLists.txt",
          "agent/main.c",
          "agent/mqtt_link.c",
          "agent/mqtt_link.h",
          "agent/options.c",
          "agent/options.h",
          "agent/recorder.c",
          "agent/recorder.h",
          "agent/releases.c",
          "agent/releases.h",
          "agent/spool.c",
          "agent/spool.h",
          "agent/system.c",
          "agent/system.h",
          "agent/window.c",
          "agent/window.h",
          "example/main.c",
          "example/simulated_cell.c",
          "example/simulated_cell.h",
          "fleetgov.h",
          "fleetgov_air_path.c",
          "fleetgov_bytes.c",
          "fleetgov_bytes.h",
          "fleetgov_early_end.c",
          "fleetgov_estimator.c",
          "fleetgov_frame.c",
          "fleetgov_frame.h",
          "fleetgov_kalman.c",
          "fleetgov_margins.c",
          "fleetgov_math.h",
          "fleetgov_network.c",
          "fleetgov_package.c",
          "fleetgov_package_model.c",
          "fleetgov_parts.h",
          "fleetgov_plant.h",
          "fleetgov_prediction.c",
          "fleetgov_recovery.c",
          "fleetgov_rows.c",
          "fleetgov_search.c",
          "fleetgov_sha256.c",
          "fleetgov_store.c",
          "fleetgov_supervisor.c",
          "fleetgov_trust.c",
          "fleetgov_update.c",
          "fleetgov_update.h",
          "fleetgov_update_parts.h",
          "misra-deviations.txt",
          "sodium/fleetgov_sodium.c",
          "sodium/fleetgov_sodium.h");

  private EcuExport() {}

  /** Why the C library cannot run a model, if it cannot. */
  public static Optional<String> obstacle(Model model) {
    return EcuModel.obstacle(model);
  }

  /**
   * Writes into a folder, which it makes if need be. Files of other names stay as they are.
   *
   * @param publicKeys whose release packages the firmware takes, each in DER
   */
  public static void write(
      EcuPlant plant, NumberedModel model, Budget budget, List<byte[]> publicKeys, Path folder)
      throws IOException {
    String generated = generate(plant, model, budget, publicKeys);
    if (!Files.exists(folder.resolve(GENERATED))) {
      List<String> others =
          LIBRARY.stream().filter(name -> Files.exists(folder.resolve(name))).toList();
      if (!others.isEmpty()) {
        throw new BadInputException(
            folder
                + " holds no earlier export, and its "
                + others.get(0)
                + " would be replaced; choose a new folder");
      }
    }
    // First, so that an export that was cut short can be repeated.
    write(folder.resolve(GENERATED), generated.getBytes(UTF_8));
    for (String name : LIBRARY) {
      try (InputStream in = EcuExport.class.getResourceAsStream(name)) {
        write(folder.resolve(name), Objects.requireNonNull(in, name).readAllBytes());
      }
    }
  }

  private static void write(Path file, byte[] content) throws IOException {
    Files.createDirectories(Objects.requireNonNull(file.getParent()));
    AtomicFile.write(file, out -> out.write(content));
  }

  private static String generate(
      EcuPlant plant, NumberedModel model, Budget budget, List<byte[]> publicKeys) {
    StateEstimation estimation = plant.estimation();
    CSource source =
        new CSource()
            .line("/*")
            .line(
                " * Written by `fleetgov ecu export`. Do not edit it: its tables and margins belong together.")
            .line(" *")
            .line(" * plant    " + estimation.plant().spec().parameterHash())
            .line(" * budget   " + budget.predictions())
            .line(" * state[]  " + String.join(", ", estimation.sensors().names()))
            .line(" */")
            .line("#include \"fleetgov_plant.h\"")
            .line("#include \"fleetgov_update.h\"")
            .line("")
            .line("#define R(number) REAL(number)");
    plant.writeTo(source, budget);
    Constants keys = new Constants().with("count", publicKeys.size());
    if (!publicKeys.isEmpty()) {
      keys.with(
          "keys", publicKeys.stream().sorted(Arrays::compare).map(EcuExport::bytesOf).toList());
    }
    return source
        .define("const fleetgov_model fleetgov_exported_model", EcuModel.describe(model))
        .define("const fleetgov_keys fleetgov_exported_keys", keys)
        .toString();
  }

  private static List<Integer> bytesOf(byte[] publicKey) {
    byte[] raw = Ed25519.toRaw(publicKey);
    return IntStream.range(0, raw.length).mapToObj(i -> Byte.toUnsignedInt(raw[i])).toList();
  }
}
