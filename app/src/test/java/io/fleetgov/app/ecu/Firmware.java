package io.fleetgov.app.ecu;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import io.fleetgov.app.Run;
import io.fleetgov.schemas.internal.files.Folders;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** An export, and the programs that tests build from it. */
public record Firmware(Path folder, int inputs) {
  /** The demo's, which has seen only generated driving. */
  public static final Path TRAINED_MODEL =
      Path.of("src/test/resources/ecu/model.json").toAbsolutePath();

  static final List<String> FLAGS =
      List.of(
          "-std=c99", "-O2", "-ffp-contract=off", "-Wall", "-Wextra", "-Werror", "-I.", "-Isodium");

  static final List<String> CORTEX_M4F =
      List.of(
          "-mcpu=cortex-m4",
          "-mfpu=fpv4-sp-d16",
          "-mfloat-abi=hard",
          "-ffunction-sections",
          "-fdata-sections",
          "-Wl,--gc-sections");

  private static final List<String> SODIUM_FILES =
      List.of(
          "crypto_sign/ed25519/ref10/open.c",
          "crypto_sign/ed25519/ref10/sign.c",
          "crypto_core/ed25519/ref10/ed25519_ref10.c",
          "crypto_hash/sha512/cp/hash_sha512_cp.c",
          "crypto_verify/sodium/verify.c",
          "sodium/utils.c");

  /** Runs {@code ecu export} with these flags. */
  public static Firmware export(Path folder, Object... flags) throws IOException {
    JsonNode result =
        Run.of(
                Stream.concat(
                        Stream.of("ecu", "export", "--json", "--out", folder), Arrays.stream(flags))
                    .toArray())
            .json();
    return new Firmware(folder, result.get("inputs").asText().split(",", -1).length);
  }

  List<String> sources() {
    return Folders.namesIn(folder).stream()
        .filter(name -> name.matches("fleetgov.*\\.c"))
        .sorted()
        .toList();
  }

  static List<Path> testFiles(String... names) {
    return Arrays.stream(names).map(Tools.ECU_TESTS::resolve).toList();
  }

  /** The rig, on this machine. */
  Rig onHost(String... flags) throws IOException {
    Tools.require("cc");
    Path program = folder.resolve("rig" + Arrays.hashCode(flags));
    if (Files.exists(program)) {
      return new Rig(program, inputs);
    }
    Tools.run(
        folder,
        "cc",
        FLAGS,
        sources(),
        testFiles("rig.c", "rivals.c", "flash.c", "board_host.c"),
        List.of(flags),
        "-lm",
        "-o",
        program);
    return new Rig(program, inputs);
  }

  /** The same, able to check signatures. */
  public Rig onHostWithSodium() throws IOException {
    Tools.requireBuild(folder, "libsodium", "cc", "-include", "sodium.h", "-lsodium");
    return onHost("-DWITH_SODIUM", "sodium/fleetgov_sodium.c", "-lsodium");
  }

  void requireCrossCompiler() throws IOException {
    Tools.requireBuild(
        folder, "C library for Arm", "arm-none-eabi-gcc", CORTEX_M4F, "--specs=rdimon.specs");
  }

  /** Cross-compiles what of libsodium checks a signature. Returns the flags that link it. */
  public List<String> crossSodium() throws IOException {
    requireCrossCompiler();
    Path source =
        Path.of(
            System.getenv().getOrDefault("LIBSODIUM_SOURCE", "/usr/local/src/libsodium"),
            "src/libsodium");
    assumeTrue(Files.isDirectory(source), "no source of libsodium; set LIBSODIUM_SOURCE");
    Tools.run(
        folder,
        "arm-none-eabi-gcc",
        CORTEX_M4F.subList(0, 5),
        "-O2",
        "-w",
        "-DCONFIGURED=1",
        "-I" + source.resolve("include/sodium"),
        SODIUM_FILES.stream().map(source::resolve).toList(),
        "-r",
        "-nostdlib",
        "-o",
        "sodium.o");
    return List.of(
        "-DWITH_SODIUM", "-I" + source.resolve("include"), "sodium/fleetgov_sodium.c", "sodium.o");
  }

  /** In bytes. The RAM is without the stack. */
  public record Size(long flash, long ram) {}

  /** Of {@code least_firmware.c} on a Cortex-M4F, with what it needs of the C library. */
  public Size size(List<String> flags) throws IOException {
    crossCompile("least.elf", testFiles("least_firmware.c"), flags, "-nostartfiles", "-Wl,-e,main");
    String row = Tools.run(folder, "arm-none-eabi-size", "least.elf").lines().toList().get(1);
    long[] textDataBss =
        Arrays.stream(row.strip().split("\\s+", -1)).limit(3).mapToLong(Long::parseLong).toArray();
    return new Size(textDataBss[0] + textDataBss[1], textDataBss[1] + textDataBss[2]);
  }

  /**
   * Puts all of a rig's questions again to an emulated Cortex-M4F, whose answers must be the same
   * to the bit. Returns what each cost there.
   */
  public List<Rig.Cost> replayOnEmulator(Rig rig, List<String> flags) throws IOException {
    Files.write(folder.resolve("questions.bin"), rig.questions());
    runOnEmulator(testFiles("rig.c", "rivals.c", "flash.c"), flags);
    return rig.costsIn(Files.readAllBytes(folder.resolve("answers.bin")));
  }

  /** Returns what the program prints. */
  String runOnEmulator(List<Path> program, List<String> flags) throws IOException {
    Tools.require("qemu-system-arm");
    crossCompile(
        "program.elf",
        program,
        testFiles("board_mps2.c"),
        flags,
        "--specs=rdimon.specs",
        "-Wl,--section-start=.vectors=0,--undefined=board_vectors");
    return Tools.run(
        folder,
        "qemu-system-arm",
        "-M",
        "mps2-an386",
        "-display",
        "none",
        "-monitor",
        "none",
        "-serial",
        "none",
        "-nic",
        "none",
        "-semihosting",
        "-icount",
        "shift=7",
        "-kernel",
        "program.elf");
  }

  private void crossCompile(String output, Object... arguments) throws IOException {
    requireCrossCompiler();
    Tools.run(
        folder,
        "arm-none-eabi-gcc",
        FLAGS,
        CORTEX_M4F,
        sources(),
        List.of(arguments),
        "-lm",
        "-o",
        output);
  }
}
