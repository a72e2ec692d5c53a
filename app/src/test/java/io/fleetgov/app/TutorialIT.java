package io.fleetgov.app;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.fleetgov.stream.internal.Backlog;
import java.nio.file.Files;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Runs the commands of docs/your-fleet.md as they stand there. The test's broker is its broker. */
class TutorialIT extends OnBroker {
  private static final Pattern BLOCK = Pattern.compile("(?s)```sh\n(.*?)```");

  private final Map<String, Run> lastRuns = new HashMap<>();

  @Test
  void itLeadsFromTwoLogsToAVerdictAndAModelInService() throws Exception {
    Files.createSymbolicLink(folder.resolve("examples"), ServiceProcess.ROOT.resolve("examples"));
    Files.delete(folder.resolve("fleet.key"));
    Files.delete(folder.resolve("fleet.pub"));
    String page = Files.readString(ServiceProcess.ROOT.resolve("docs/your-fleet.md"));
    for (String line :
        BLOCK
            .matcher(page)
            .results()
            .flatMap(block -> block.group(1).replace("\\\n", "").lines())
            .toList()) {
      perform(line.replaceFirst(" *#.*", ""));
    }

    assertThat(lastRuns.get("compare").out())
        .startsWith("As logged")
        .contains("The governor would have broken no limit", "can be trusted");
    assertThat(Browser.bodyOf(folder.resolve("verdict.html"), folder))
        .contains("kPa into surge", "surge line", "Samples in surge");
    assertThat(Browser.bodyOf(folder.resolve("report.html"), folder))
        .contains("own violations", "24,000 samples are of vehicles that fleetgov does not govern")
        .doesNotContain("command violations");
    JsonNode report =
        run(
                "report",
                "--public-key",
                folder.resolve("fleet.pub"),
                "--parameters",
                folder.resolve("stack.txt"))
            .json();
    assertThat(counts(report, "model_in_service", "command_violations")).containsExactly(1, 0);
    // The simulator counts 2,968 in the two logs.
    assertThat(report.get("applied_violations").asInt()).isBetween(2_600, 2_968);
    assertThat(folder.resolve("model.json")).exists();
  }

  private void perform(String line) throws Exception {
    assertThat(line).startsWith("./fleetgov ");
    Object[] words = line.replaceFirst("^./fleetgov ", "").replaceFirst(" &$", "").split(" +", -1);
    if (line.endsWith("&")) {
      if (!words[0].equals("broker")) {
        ServiceProcess service = launch(words);
        if (words[0].equals("train")) {
          until(
              () ->
                  service.log().contains("enters the shadow") || service.log().contains("no new"));
          assertThat(service.log()).contains("enters the shadow");
        }
      }
      return;
    }
    boolean needsKafka =
        List.of("replay", "report", "models").contains(words[0]) && !words[1].equals("keygen");
    Object[] address =
        needsKafka
            ? new Object[] {"--bootstrap-server", cluster.bootstrapServers()}
            : new Object[0];
    Run run =
        ServiceProcess.run(
            folder, Map.of(), Stream.concat(Stream.of(words), Stream.of(address)).toArray());
    assertThat(run.status()).as(line + "\n" + run.err()).isZero();
    lastRuns.put(String.valueOf(words[0]), run);
    if (words[0].equals("replay")) {
      until(() -> Backlog.frames(cluster) == 0);
    }
  }
}
