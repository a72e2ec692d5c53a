package io.fleetgov.app.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.fleetgov.app.Run;
import io.fleetgov.app.ServiceProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;

/** The help, and the manual's page that is made from it. */
class CommandReferenceTest {
  @Test
  void thePageIsTheOneThatTheCodeGives() throws IOException {
    Path asBuilt = Files.writeString(Path.of("target/commands.md"), CommandReference.page());
    assertThat(ServiceProcess.ROOT.resolve("docs/reference/commands.md"))
        .as("to renew it, copy %s over it", asBuilt.toAbsolutePath())
        .hasSameTextualContentAs(asBuilt);
  }

  @Test
  void eachCommandsHelpHasItsOwnExampleAndEveryFlag() {
    for (CommandSpec command : CommandReference.leavesOf(Main.withAllCommands()).toList()) {
      String help = command.commandLine().getUsageMessage(CommandLine.Help.Ansi.OFF);
      assertThat(help)
          .contains("Example: " + command.qualifiedName())
          .contains(command.optionsMap().keySet());
    }
  }

  @Test
  void theFirstHelpGroupsTheCommandsByTask() {
    assertThat(Run.of("--help").out())
        .containsSubsequence(
            "Try it:", "demo", "Judge your own logs:", "compare", "For example:  fleetgov compare");
  }
}
