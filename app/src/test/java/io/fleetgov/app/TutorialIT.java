package io.fleetgov.app;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.fleetgov.app.ecu.Tools;
import io.fleetgov.stream.internal.Backlog;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Types the tutorials' commands into a shell as they stand. The test's broker is their broker. */
class TutorialIT extends OnBroker {
  private final List<ServiceProcess> background = new ArrayList<>();
  private Path home;
  private String passed;

  @BeforeEach
  void standInFleetgovsFolder() throws IOException {
    home = Files.createDirectory(folder.resolve("my fleetgov"));
    for (String name : List.of("fleetgov", "examples", "app")) {
      Files.createSymbolicLink(home.resolve(name), ServiceProcess.ROOT.resolve(name));
    }
  }

  @Test
  void twoLogsLeadToAVerdictAndAModelInService() throws Exception {
    Tutorial.follow("judge-your-log", home, this::type);
    assertThat(Browser.bodyOf(home.resolve("verdict.html"), folder))
        .contains("Yes, safer and quicker.", "kPa into surge", "surge line", "Samples in surge");

    // As the last paragraph of the next tutorial has it.
    String stack = " --parameters stack.txt";
    type("./fleetgov models keygen --out fleet.key");
    type("./fleetgov govern --robust --budget 2 --public-key fleet.pub" + stack + " &");
    type("./fleetgov collect --interval 2" + stack + " &");
    type("./fleetgov replay log-a.csv" + stack);
    type("./fleetgov replay log-b.csv" + stack);
    until(() -> Backlog.frames(cluster) == 0);
    type("./fleetgov train --signing-key fleet.key" + stack + " &");
    ServiceProcess trainer = background.get(2);
    until(() -> trainer.log().contains("enters the shadow") || trainer.log().contains("no new"));
    assertThat(trainer.log()).contains("enters the shadow");
    Object[] promotion = {
      "models",
      "promote",
      1,
      "--force",
      "--signing-key",
      home.resolve("fleet.key"),
      "--parameters",
      home.resolve("stack.txt")
    };
    run(promotion).json();
    run(promotion).json();

    JsonNode report =
        run(
                "report",
                "--html",
                home.resolve("report.html"),
                "--parameters",
                home.resolve("stack.txt"))
            .json();
    assertThat(counts(report, "model_in_service", "command_violations")).containsExactly(1, 0);
    // The simulator counts 2,968 in the two logs.
    assertThat(report.get("applied_violations").asInt()).isBetween(2_600, 2_968);
    assertThat(Browser.bodyOf(home.resolve("report.html"), folder))
        .contains("Past a limit", "24,000 samples are of vehicles that fleetgov does not govern")
        .doesNotContain("Past a limit when governed", "which checks each proposed command");
  }

  @Test
  void theServicesReleaseAModelThatAVehicleTakes() throws Exception {
    Tutorial.follow("release-a-model", home, this::typeForTheModelThatPassed);
    for (ServiceProcess service : background) {
      service.stop();
    }
    Tools.require("cmake", "make");
    Tools.requireBuild(folder, "libsodium", "cc", "-include", "sodium.h", "-lsodium");
    Tutorial.follow("on-a-vehicle", home, this::typeForTheModelThatPassed);
  }

  @Test
  void aParameterFileAndAPlantInAJarAreGoverned() throws Exception {
    Tutorial.follow("your-own-plant", home, this::type);
    assertThat(
            type(
                "./fleetgov simulate --plant-jar tank.jar --profile fill.csv --out run.csv --governor none"))
        .containsIgnoringWhitespaces("violations 90 peak");
  }

  /** The pages call it model 1, and say to use another's number if that one has failed. */
  private String typeForTheModelThatPassed(String command) throws Exception {
    String output = type(command.replace("promote 1", "promote " + passed));
    Matcher waiting = Pattern.compile("Model (\\d+) has passed, and waits").matcher(output);
    if (passed == null && waiting.find()) {
      passed = waiting.group(1);
      System.out.println("the tutorial goes on with model " + passed);
    }
    return output.replaceAll("(odel|promote) " + passed + "\\b", "$1 1");
  }

  private String type(String command) throws Exception {
    if (command.equals("./fleetgov broker")) {
      return "";
    }
    Map<String, String> environment =
        Map.of(
            "FLEETGOV_BOOTSTRAP_SERVER", cluster.bootstrapServers(),
            "FLEETGOV_PORT", "0",
            // DemoIT runs the other learner, which takes most of a round.
            "FLEETGOV_LEARNERS", "lm",
            "NO_COLOR", "1",
            "FLEETGOV_JAVA_OPTS",
                "-Djava.io.tmpdir=. -Dfleetgov.columns=100 "
                    + BriefJvm.optionsFor(command.replaceFirst("\\S+ (\\S+).*", "$1"), home));
    String line = "exec " + command.replaceFirst(" &$", "");
    ServiceProcess shell =
        opened(new ServiceProcess(Path.of("bash"), home, environment, "-c", line));
    if (command.endsWith("&")) {
      background.add(shell);
      return "";
    }
    Run run = shell.awaitEnd();
    assertThat(run.status()).as(command + "\n" + run.err()).isZero();
    return run.out();
  }
}
