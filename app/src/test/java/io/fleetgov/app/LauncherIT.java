package io.fleetgov.app;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.fleetgov.app.ecu.Tools;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The launcher as a user starts it: the JVM's options, pipes and stopping. */
class LauncherIT {
  @TempDir Path folder;

  @Test
  void withoutTheVectorModuleEvaluateWritesTheSameBytes() throws Exception {
    String log = Run.LOGS.resolve("steps.csv").toAbsolutePath().toString();
    Run vector = ServiceProcess.run(folder, Map.of(), "evaluate", log, "--out", "vector.csv");
    Run scalar =
        ServiceProcess.run(
            folder,
            // The launcher's own choice of collector must give way.
            Map.of("FLEETGOV_VECTOR", "off", "FLEETGOV_JAVA_OPTS", "-XX:+UseG1GC"),
            "evaluate",
            log,
            "--out",
            "scalar.csv");
    assertThat(vector.err()).contains(Run.INCUBATOR_WARNING);
    assertThat(scalar.err()).isEmpty();
    assertThat(folder.resolve("scalar.csv"))
        .hasSameBinaryContentAs(folder.resolve("vector.csv"))
        .content(UTF_8)
        .contains("confirmed");
  }

  @Test
  void aTerminalGetsTheVerdictAndAPipeTheFiguresAsWell() throws Exception {
    Tools.require("script");
    Files.copy(Run.LOGS.resolve("steps.csv"), folder.resolve("log.csv"));
    Files.createSymbolicLink(folder.resolve("fleetgov"), ServiceProcess.ROOT.resolve("fleetgov"));
    String evaluate =
        "stty cols 60; TERM=xterm NO_COLOR= ./fleetgov evaluate log.csv --out labels.csv";

    String brief = Tools.run(folder, "script", "-qec", evaluate, "/dev/null");
    assertThat(brief)
        .contains("Is anything unsafe?", "\033[1;32mNo.", "labels.csv")
        .doesNotContain("samples_labelled");
    assertThat(brief.lines().filter(line -> line.startsWith("  ")))
        .isNotEmpty()
        .allMatch(line -> line.length() <= 60);
    assertThat(Tools.run(folder, "script", "-qec", evaluate + " --details", "/dev/null"))
        .containsSubsequence("samples_labelled", "\033[1;32mNo.");
    assertThat(Tools.run(folder, "script", "-qec", evaluate + " | cat", "/dev/null"))
        .containsSubsequence("samples_labelled", "verdict:", "Is anything unsafe? No.")
        .doesNotContain("\033[1");
  }

  /** As numbers alone, its rows would take more than the heap. */
  @Test
  void aLongLogStreamsFromAPipeThroughASmallHeap() throws Exception {
    ProcessBuilder builder =
        new ProcessBuilder(
                ServiceProcess.ROOT.resolve("fleetgov").toString(),
                "evaluate",
                "-",
                "--out",
                "labels.csv",
                "--json")
            .directory(folder.toFile())
            .redirectError(folder.resolve("err.txt").toFile());
    builder.environment().put("FLEETGOV_JAVA_OPTS", "-Xms64m -Xmx64m");
    Process evaluate = builder.start();
    try {
      try (Writer log = evaluate.outputWriter(UTF_8)) {
        log.write("vehicle,time_ms,p_ca_kpa,omega_rad_s,p_sm_kpa,demand_a,current_a\n");
        for (int row = 0; row < 1_500_000; row++) {
          log.write("v" + row % 100 + "," + row / 100 * 10 + ",168.0,6916.6,179.3,150,150\n");
        }
      }
      String out = new String(evaluate.getInputStream().readAllBytes(), UTF_8);
      Run run = new Run(evaluate.waitFor(), out, Files.readString(folder.resolve("err.txt")));

      assertThat(run.json().get("samples_labelled").asInt()).isEqualTo(1_500_000);
    } finally {
      evaluate.destroyForcibly();
    }
  }

  @Test
  void aServiceThatIsAskedToStopExitsWithZero() throws Exception {
    Process broker =
        new ProcessBuilder(
                ServiceProcess.ROOT.resolve("fleetgov").toString(), "broker", "--port", "0")
            .directory(folder.toFile())
            .start();
    try {
      assertThat(broker.inputReader(UTF_8).readLine()).startsWith("listening on 127.0.0.1:");
      broker.destroy();
      assertThat(broker.waitFor(2, TimeUnit.MINUTES)).isTrue();
      assertThat(broker.exitValue()).isZero();
    } finally {
      broker.destroyForcibly();
    }
  }
}
