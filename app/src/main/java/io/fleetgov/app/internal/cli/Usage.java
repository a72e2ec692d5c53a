package io.fleetgov.app.internal.cli;

import static picocli.CommandLine.Model.UsageMessageSpec.SECTION_KEY_COMMAND_LIST;
import static picocli.CommandLine.Model.UsageMessageSpec.SECTION_KEY_DESCRIPTION;
import static picocli.CommandLine.Model.UsageMessageSpec.SECTION_KEY_FOOTER;
import static picocli.CommandLine.Model.UsageMessageSpec.SECTION_KEY_OPTION_LIST;
import static picocli.CommandLine.Model.UsageMessageSpec.SECTION_KEY_SYNOPSIS;

import io.fleetgov.core.internal.Text;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Help;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Lays out the help: what a command does, its example, and then its flags in groups. */
final class Usage {
  /** For the flags of a class with no {@link FlagGroup}. */
  static final String OWN_FLAGS = "Flags";

  private Usage() {}

  /** A command's example is its footer. */
  static void layOut(CommandLine root) {
    Map<String, CommandLine.IHelpSectionRenderer> sections = new LinkedHashMap<>();
    sections.put(SECTION_KEY_DESCRIPTION, help -> help.description() + "\n");
    sections.put(SECTION_KEY_SYNOPSIS, help -> "Usage:   " + synopsis(help.commandSpec()) + "\n");
    sections.put(SECTION_KEY_FOOTER, help -> "Example: " + help.footer());
    sections.put(SECTION_KEY_COMMAND_LIST, Usage::commands);
    sections.put(SECTION_KEY_OPTION_LIST, Usage::flags);
    root.setHelpSectionMap(sections).setHelpSectionKeys(List.copyOf(sections.keySet()));
  }

  /** Only what must be given. */
  static String synopsis(CommandSpec command) {
    List<String> words = new ArrayList<>(List.of(command.qualifiedName()));
    if (!command.subcommands().isEmpty()) {
      words.add("COMMAND");
    }
    for (CommandLine.Model.PositionalParamSpec argument : command.positionalParameters()) {
      String label = argument.paramLabel() + (argument.isMultiValue() ? "..." : "");
      words.add(argument.arity().min() == 0 ? "[" + label + "]" : label);
    }
    command.options().stream()
        .filter(OptionSpec::required)
        .forEach(flag -> words.add(flag.longestName() + " " + flag.paramLabel()));
    words.add("[FLAGS]");
    return String.join(" ", words);
  }

  static String groupOf(OptionSpec flag) {
    FlagGroup group =
        flag.userObject() instanceof Field field
            ? field.getDeclaringClass().getAnnotation(FlagGroup.class)
            : null;
    return group == null ? OWN_FLAGS : group.value();
  }

  private static String commands(Help help) {
    Map<String, Help> all = help.subcommands();
    if (help.commandSpec().parent() != null) {
      return all.isEmpty() ? "" : "\nCommands:\n" + help.commandList();
    }
    StringBuilder text = new StringBuilder();
    for (Task task : Task.ALL) {
      text.append('\n').append(task.heading()).append(":\n");
      for (Class<?> type : task.commands()) {
        Command command = Task.describe(type);
        text.append(Text.format("  %-13s %s\n", command.name(), command.description()[0]));
      }
      text.append("  For example:  ")
          .append(Task.describe(task.commands().get(0)).footer()[0])
          .append('\n');
    }
    return text.append("\nEach command's --help has an example and its flags.\n").toString();
  }

  private static String flags(Help help) {
    CommandSpec command = help.commandSpec();
    Map<String, List<OptionSpec>> groups =
        new LinkedHashMap<>(Map.of(OWN_FLAGS, new ArrayList<>()));
    command
        .options()
        .forEach(
            flag -> groups.computeIfAbsent(groupOf(flag), fresh -> new ArrayList<>()).add(flag));
    StringBuilder text = new StringBuilder();
    if (!command.positionalParameters().isEmpty()) {
      text.append("\nArguments:\n").append(help.parameterList());
    }
    groups.forEach(
        (heading, flags) ->
            text.append('\n')
                .append(heading)
                .append(":\n")
                .append(help.optionListExcludingGroups(flags)));
    return text.toString();
  }
}
