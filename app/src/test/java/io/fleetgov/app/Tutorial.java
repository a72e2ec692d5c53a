package io.fleetgov.app;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * The steps of a tutorial's page: files to save, and shell commands with the output to expect. In
 * that output, "..." stands for anything, and line breaks count as spaces.
 */
final class Tutorial {
  private static final Pattern BLOCK =
      Pattern.compile("(?s)(?:Save\\sthis\\sas\\s`([^`]+)`:\\s+)?```(\\w+)\n(.*?)```");

  /** Carries a tutorial out. */
  interface Reader {
    /** Returns what it printed. */
    String type(String command) throws Exception;
  }

  private Tutorial() {}

  static void follow(String name, Path folder, Reader reader) throws Exception {
    String page = Files.readString(ServiceProcess.ROOT.resolve("docs/tutorials/" + name + ".md"));
    String command = "";
    String output = "";
    int checked = 0;
    for (MatchResult block : BLOCK.matcher(page).results().toList()) {
      if (block.group(1) != null) {
        Files.writeString(folder.resolve(block.group(1)), block.group(3));
      } else if (block.group(2).equals("sh")) {
        for (String line : block.group(3).replace("\\\n", "").lines().toList()) {
          command = line;
          output = reader.type(line);
        }
      } else {
        assertThat(block.group(2)).as("a block that no step uses").isEqualTo("text");
        expect(block.group(3), output, command, reader);
        checked++;
      }
    }
    assertThat(checked).isPositive();
  }

  /** A command that looks at a running fleet is repeated until it shows what the page does. */
  private static void expect(String shown, String output, String command, Reader reader)
      throws Exception {
    Pattern expected =
        Pattern.compile(
            Arrays.stream(shown.split("\\.\\.\\.", -1))
                .map(part -> Pattern.quote(oneLine(part)))
                .collect(Collectors.joining(".*", "(?<!\\w)", "(?!\\w)")));
    long deadlineNs = System.nanoTime() + ServiceProcess.PATIENCE.toNanos();
    String latest = output;
    while (command.matches("./fleetgov (models list|report) .*")
        && !expected.matcher(oneLine(latest)).find()
        && System.nanoTime() < deadlineNs) {
      Thread.sleep(10_000);
      latest = reader.type(command);
    }
    assertThat(oneLine(latest)).as(command).containsPattern(expected);
  }

  private static String oneLine(String text) {
    return text.strip().replaceAll("\\s+", " ");
  }
}
