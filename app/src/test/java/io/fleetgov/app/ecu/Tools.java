package io.fleetgov.app.ecu;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.fleetgov.app.ServiceProcess;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** Runs compilers and their products. A test that lacks one reports itself skipped. */
public final class Tools {
  public static final Path ECU_TESTS = ServiceProcess.ROOT.resolve("ecu/test");

  /** For the full lengths, on which the manual's figures rest. */
  static final boolean LONG = Boolean.getBoolean("fleetgov.ecu.long");

  private static final Duration PATIENCE = Duration.ofMinutes(LONG ? 30 : 5);

  private Tools() {}

  public static void require(String... programs) {
    Arrays.stream(programs).forEach(Tools::pathOf);
  }

  /** Debian puts servers in a folder that is not on a user's path. */
  public static Path pathOf(String program) {
    Optional<Path> found =
        Stream.concat(
                Stream.of(System.getenv("PATH").split(File.pathSeparator, -1)),
                Stream.of("/usr/sbin"))
            .map(folder -> Path.of(folder, program))
            .filter(Files::isExecutable)
            .findFirst();
    assumeTrue(found.isPresent(), "no " + program);
    return found.orElseThrow();
  }

  /** An interpreter that has these modules. */
  public static String python(Path folder, String modules) throws IOException {
    for (Path python : List.of(pathOf("python3"), Path.of("/usr/bin/python3"))) {
      if (Files.isExecutable(python) && status(folder, python, "-c", "import " + modules) == 0) {
        return python.toString();
      }
    }
    return org.junit.jupiter.api.Assumptions.abort("no Python with " + modules);
  }

  /** Skips the test unless a compiler can build an empty program with these flags. */
  public static void requireBuild(Path folder, String what, String compiler, Object... flags)
      throws IOException {
    require(compiler);
    Files.writeString(folder.resolve("probe.c"), "int main(void) { return 0; }\n");
    assumeTrue(
        status(folder, compiler, "probe.c", "-o", "probe", List.of(flags)) == 0, "no " + what);
  }

  /** Returns the output of a command that must succeed. An argument may be a list of them. */
  public static String run(Path folder, Object... command) throws IOException {
    int status = status(folder, command);
    String output = Files.readString(folder.resolve("output.txt"));
    assertThat(status).as("%s%n%s", command[0], output).isZero();
    return output;
  }

  private static int status(Path folder, Object... command) throws IOException {
    Process process =
        new ProcessBuilder(flat(List.of(command)).toList())
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(folder.resolve("output.txt").toFile())
            .start();
    try {
      process.getOutputStream().close();
      assertThat(process.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS))
          .as("%s ends", command[0])
          .isTrue();
      return process.exitValue();
    } catch (InterruptedException e) {
      throw new AssertionError(e);
    } finally {
      process.destroyForcibly();
    }
  }

  private static Stream<String> flat(Object argument) {
    return argument instanceof List<?> list
        ? list.stream().flatMap(Tools::flat)
        : Stream.of(argument.toString());
  }
}
