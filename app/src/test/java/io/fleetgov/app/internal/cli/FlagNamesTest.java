package io.fleetgov.app.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.fleetgov.schemas.internal.UserOption;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import picocli.CommandLine.Model.CommandSpec;

class FlagNamesTest {
  private static final CommandSpec FLEETGOV = Main.withAllCommands().getCommandSpec();

  /** Comments and characters are matched too, so that a quote in one starts no string. */
  private static final Pattern TOKEN =
      Pattern.compile(
          "//[^\n]*|/\\*.*?\\*/|'\\\\?.'|\"\"\".*?\"\"\"|\"(?:[^\"\\\\]++|\\\\.)*+\"",
          Pattern.DOTALL);

  private static final Pattern FLAG = Pattern.compile("(?<!-)--[a-z\"]");

  @ParameterizedTest
  @EnumSource(UserOption.class)
  void anOptionIsNamedByARealFlag(UserOption option) {
    CommandSpec command = FLEETGOV;
    List<String> words = new ArrayList<>(List.of(option.toString().split(" ", -1)));
    words.remove(FLEETGOV.name());
    while (command.subcommands().containsKey(words.get(0))) {
      command = command.subcommands().get(words.remove(0)).getCommandSpec();
    }
    assertThat(flagsOf(command)).contains(words.get(0));
  }

  @Test
  void noStringBelowAppNamesAFlag() throws IOException {
    List<Path> sources = sourcesBelowApp();
    List<String> named = new ArrayList<>();
    for (Path source : sources) {
      TOKEN
          .matcher(Files.readString(source))
          .results()
          .map(MatchResult::group)
          .filter(token -> token.startsWith("\"") && FLAG.matcher(token).find())
          .forEach(string -> named.add(source.getFileName() + ": " + string));
    }
    assertThat(sources).anyMatch(source -> source.endsWith("UserOption.java"));
    assertThat(named).isEmpty();
  }

  private static Stream<String> flagsOf(CommandSpec command) {
    return Stream.concat(
        command.optionsMap().keySet().stream(),
        command.subcommands().values().stream().flatMap(sub -> flagsOf(sub.getCommandSpec())));
  }

  private static List<Path> sourcesBelowApp() throws IOException {
    List<Path> sources = new ArrayList<>();
    try (Stream<Path> modules = Files.list(Path.of(".."))) {
      for (Path module : modules.filter(folder -> !folder.endsWith("app")).toList()) {
        Path root = module.resolve("src/main/java");
        if (Files.isDirectory(root)) {
          try (Stream<Path> files = Files.walk(root)) {
            files.filter(file -> file.toString().endsWith(".java")).forEach(sources::add);
          }
        }
      }
    }
    return sources;
  }
}
