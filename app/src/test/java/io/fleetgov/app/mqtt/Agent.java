package io.fleetgov.app.mqtt;

import static org.assertj.core.api.Assertions.assertThat;

import io.fleetgov.app.ServiceProcess;
import io.fleetgov.app.ecu.Firmware;
import io.fleetgov.app.ecu.Tools;
import io.fleetgov.schemas.internal.files.Folders;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** One vehicle's C agent as a process, through all its starts, with what it says it has spooled. */
public final class Agent implements AutoCloseable {
  private static final Pattern SPOOLED =
      Pattern.compile("spooled (\\d+) samples of drive (\\w+) from (\\d+)\n");

  public final String vehicleId;

  private final Path program;
  private final Path folder;
  private final List<Object> connection;
  private Process process;

  public Agent(Path program, Path parent, String vehicleId, List<Object> connection)
      throws IOException {
    this.program = program;
    this.vehicleId = vehicleId;
    this.connection = connection;
    folder = Files.createDirectories(parent.resolve(vehicleId));
  }

  /** Exports with no model, and builds as the manual says, but with warnings as errors. */
  public static Path build(Path folder, Path publicKey) throws IOException {
    Tools.require("cmake", "make");
    requireLibraries(folder);
    Firmware.export(folder.resolve("governor"), "--public-key", publicKey);
    Tools.run(folder, "cmake", "-S", "governor", "-B", "governor/build", "-DCMAKE_C_FLAGS=-Werror");
    Tools.run(folder, "cmake", "--build", "governor/build", "--target", "agent");
    return folder.resolve("governor/build/agent");
  }

  public static void requireLibraries(Path folder) throws IOException {
    Tools.requireBuild(
        folder,
        "libmosquitto and libsodium",
        "cc",
        "-include",
        "mosquitto.h",
        "-lmosquitto",
        "-lsodium");
  }

  public Agent start(Object... flags) throws IOException {
    process =
        new ProcessBuilder(
                Stream.of(
                        List.of(program, "--vehicle", vehicleId, "--data-dir", "data", "--verbose"),
                        connection,
                        List.of(flags))
                    .flatMap(List::stream)
                    .map(String::valueOf)
                    .toList())
            .directory(folder.toFile())
            .redirectOutput(folder.resolve("out").toFile())
            .redirectError(ProcessBuilder.Redirect.appendTo(folder.resolve("log").toFile()))
            .start();
    return this;
  }

  /** Of all its starts. */
  public String log() throws IOException {
    return Files.readString(folder.resolve("log"));
  }

  /** Counted in its folder. */
  public long framesWaiting() {
    return Folders.namesIn(folder.resolve("data/spool")).stream()
        .filter(name -> name.endsWith(".frame"))
        .count();
  }

  public void requireAlive() throws IOException {
    if (!process.isAlive()) {
      throw new AssertionError(vehicleId + " ended with " + process.exitValue() + ":\n" + log());
    }
  }

  /** By drive, the numbers of the samples that it has reported to be on disk. */
  public Map<String, BitSet> spooled() throws IOException {
    Map<String, BitSet> drives = new HashMap<>();
    for (MatchResult line : SPOOLED.matcher(log()).results().toList()) {
      int first = Integer.parseInt(line.group(3));
      drives
          .computeIfAbsent(line.group(2), fresh -> new BitSet())
          .set(first, first + Integer.parseInt(line.group(1)));
    }
    return drives;
  }

  /** Returns its figures. It must end with 0. */
  public Map<String, Long> awaitEnd() throws Exception {
    assertThat(process.waitFor(ServiceProcess.PATIENCE.toSeconds(), TimeUnit.SECONDS))
        .as("the end of " + vehicleId)
        .isTrue();
    assertThat(process.exitValue()).as(log()).isZero();
    return Files.readAllLines(folder.resolve("out")).stream()
        .map(line -> line.split(" ", -1))
        .collect(Collectors.toMap(words -> words[0], words -> Long.parseLong(words[1])));
  }

  /** Sends SIGTERM, as the ignition would. */
  public Map<String, Long> switchOff() throws Exception {
    requireAlive();
    process.destroy();
    return awaitEnd();
  }

  /** Sends SIGKILL. It can be started again. */
  @Override
  public void close() {
    if (process != null) {
      process.destroyForcibly().onExit().join();
    }
  }
}
