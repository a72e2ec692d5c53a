package io.fleetgov.app.internal.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import picocli.CommandLine;

/** Finds what a Markdown page claims of other files and of the command line, and checks it. */
final class Manual {
  private static final Pattern FENCE = Pattern.compile("(?ms)^ *```(\\w*)\n(.*?)^ *```");
  private static final Pattern LINK = Pattern.compile("]\\(([^)\\s]+)\\)");
  private static final Pattern CODE = Pattern.compile("`([^`]+)`");
  private static final Pattern HEADING = Pattern.compile("(?m)^#+ (.*)");
  private static final Pattern FLAG = Pattern.compile("(?<![\\w-])--[a-z][a-z-]*");
  private static final Pattern WORD = Pattern.compile("\"([^\"]*)\"|(\\S+)");

  private final CommandLine fleetgov = Main.withAllCommands();
  private final Set<String> allFlags = flagsOf(fleetgov);

  /** By GitHub's rule. */
  static String anchorOf(String heading) {
    return heading.toLowerCase(Locale.ROOT).replaceAll("[^\\p{L}\\p{N} _-]", "").replace(' ', '-');
  }

  /** Those that lead nowhere, or out of the {@code shipped} folders. */
  static List<String> brokenLinks(Path page, List<Path> shipped) throws IOException {
    List<String> broken = new ArrayList<>();
    for (String link : matches(LINK, proseOf(page))) {
      if (link.matches("https?://.*")) {
        continue;
      }
      String[] parts = link.split("#", 2);
      Path target = parts[0].isEmpty() ? page : page.resolveSibling(parts[0]).normalize();
      if (!Files.exists(target)
          || shipped.stream().noneMatch(target::startsWith)
          || (parts.length > 1
              && matches(HEADING, proseOf(target)).stream()
                  .noneMatch(heading -> anchorOf(heading).equals(parts[1])))) {
        broken.add(link);
      }
    }
    return broken;
  }

  /** Whole commands must parse, and a flag in the prose must be one of the command before it. */
  List<String> wrongCommands(Path page) throws IOException {
    List<String> wrong = new ArrayList<>();
    FENCE
        .matcher(Files.readString(page))
        .results()
        .filter(block -> block.group(1).equals("sh"))
        .flatMap(block -> block.group(2).replace("\\\n", "").lines())
        .map(line -> line.strip().replaceFirst(" +(#|\\d?>|&|\\|).*", ""))
        .filter(line -> line.matches("(\\S*/)?fleetgov .*"))
        .forEach(line -> whyNotParsed(line).ifPresent(why -> wrong.add(line + ": " + why)));
    for (String code : matches(CODE, proseOf(page))) {
      List<String> words = new ArrayList<>(List.of(code.strip().split("\\s+", -1)));
      boolean isNamed = words.size() > 1 && words.get(0).matches("(\\S*/)?fleetgov");
      if (isNamed) {
        words.remove(0);
      }
      CommandLine command = fleetgov;
      while (!words.isEmpty() && command.getSubcommands().containsKey(words.get(0))) {
        command = command.getSubcommands().get(words.remove(0));
      }
      boolean isRoot = command.getParent() == null;
      boolean namesNoCommand =
          !words.isEmpty()
              && words.get(0).matches("[a-z][a-z-]*")
              && !command.getSubcommands().isEmpty();
      Set<String> known = isRoot ? allFlags : flagsOf(command);
      if ((isNamed || !isRoot || code.startsWith("--"))
          && (namesNoCommand
              || !FLAG.matcher(code).results().allMatch(flag -> known.contains(flag.group())))) {
        wrong.add(code);
      }
    }
    return wrong;
  }

  private Optional<String> whyNotParsed(String line) {
    try {
      fleetgov.parseArgs(
          WORD.matcher(line)
              .results()
              .skip(1)
              .map(word -> Objects.requireNonNullElse(word.group(1), word.group()))
              .toArray(String[]::new));
      return Optional.empty();
    } catch (CommandLine.ParameterException mistake) {
      return Optional.of(mistake.getMessage());
    }
  }

  private static Set<String> flagsOf(CommandLine command) {
    return CommandReference.leavesOf(command)
        .flatMap(leaf -> leaf.optionsMap().keySet().stream())
        .collect(Collectors.toSet());
  }

  private static String proseOf(Path page) throws IOException {
    return FENCE.matcher(Files.readString(page)).replaceAll("");
  }

  private static List<String> matches(Pattern pattern, String text) {
    return pattern.matcher(text).results().map(match -> match.group(1)).toList();
  }
}
