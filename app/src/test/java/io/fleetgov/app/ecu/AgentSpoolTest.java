package io.fleetgov.app.ecu;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the C tests of the agent's spool and window, under both sanitizers. */
class AgentSpoolTest {
  @TempDir Path folder;

  @Test
  void allRulesHold() throws IOException {
    Path ecu = Tools.ECU_TESTS.getParent();
    List<String> flags =
        List.of(
            "-fsanitize=address,undefined",
            "-fno-sanitize-recover=all",
            "-lsodium",
            "-lm",
            "-pthread");
    Tools.requireBuild(folder, "libsodium and sanitizers", "cc", flags.toArray());
    Tools.run(
        folder,
        "cc",
        "-Wall",
        "-Wextra",
        "-Werror",
        "-I" + ecu,
        "-I" + ecu.resolve("agent"),
        Stream.of(
                "test/agent/spool_test.c",
                "agent/spool.c",
                "agent/window.c",
                "agent/system.c",
                "fleetgov_bytes.c")
            .map(ecu::resolve)
            .toList(),
        flags,
        "-o",
        "spool_test");

    assertThat(Tools.run(folder, folder.resolve("spool_test"))).endsWith("all rules hold\n");
  }
}
