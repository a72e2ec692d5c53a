package io.fleetgov.app.internal.cli;

import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Writes the manual's page of commands from their annotations. Each flag is described once. */
final class CommandReference {
  private static final String INTRODUCTION =
      """
      # Commands

      <!-- Generated from the code. CommandReferenceTest says how to renew it. -->

      This page lists every command and flag, as `--help` does. Results go to standard output, and progress to standard
      error. The exit status is 0 when done, 2 for bad input, and 1 otherwise. The [glossary](glossary.md) explains the terms.

      Services also take their flags as [settings](../guides/operating.md#settings). These variables apply to all commands:

      - `FLEETGOV_JAVA_OPTS` adds options for the JVM, such as `-Xmx4g` for a heap above 1 GB.
      - `FLEETGOV_VECTOR=off` gives the same results without the JVM's vector module, and its warning. Set it on a JVM with no optimising compiler.
      - `FLEETGOV_LOG=INFO` shows Kafka's own log, and stack traces.

      The archive has [shell completion](../guides/operating.md#installing).
      """;

  private final Map<String, CommandLine> roots = Main.withAllCommands().getSubcommands();

  /** By their field, the flags that several commands have. */
  private final Map<Object, OptionSpec> shared = new LinkedHashMap<>();

  private final StringBuilder page = new StringBuilder(INTRODUCTION);

  static String page() {
    return new CommandReference().write();
  }

  static Stream<CommandSpec> leavesOf(CommandLine command) {
    return command.getSubcommands().isEmpty()
        ? Stream.of(command.getCommandSpec())
        : command.getSubcommands().values().stream().flatMap(CommandReference::leavesOf);
  }

  private String write() {
    Set<Object> seen = new HashSet<>();
    roots.values().stream()
        .flatMap(CommandReference::leavesOf)
        .flatMap(CommandReference::flagsOf)
        .filter(flag -> !seen.add(flag.userObject()))
        .forEach(flag -> shared.putIfAbsent(flag.userObject(), flag));
    for (Task task : Task.ALL) {
      page.append("\n## ").append(task.heading()).append('\n');
      task.commands().stream()
          .flatMap(type -> leavesOf(roots.get(Task.describe(type).name())))
          .forEach(this::describe);
    }
    page.append("\n## Shared flags\n");
    byGroup(shared.values().stream())
        .forEach(
            (group, flags) -> {
              page.append("\n### ")
                  .append(group.equals(Usage.OWN_FLAGS) ? "General" : group)
                  .append("\n\n");
              flags.forEach(this::describe);
            });
    return page.toString();
  }

  private void describe(CommandSpec command) {
    page.append("\n### ").append(command.qualifiedName().replace("fleetgov ", "")).append("\n\n");
    page.append(inMarkdown(command.usageMessage().description())).append("\n\n");
    page.append("```sh\n./").append(command.usageMessage().footer()[0]).append("\n```\n\n");
    List<ArgSpec> own = new ArrayList<>(command.positionalParameters());
    flagsOf(command).filter(flag -> !shared.containsKey(flag.userObject())).forEach(own::add);
    own.forEach(this::describe);

    Map<String, List<OptionSpec>> whole = byGroup(shared.values().stream());
    List<String> others = new ArrayList<>();
    byGroup(flagsOf(command).filter(flag -> shared.containsKey(flag.userObject())))
        .forEach(
            (group, flags) -> {
              // A link takes less room than the names only where it stands for several.
              if (flags.size() > 2 && flags.size() == whole.get(group).size()) {
                others.add("[" + group + "](#" + Manual.anchorOf(group) + ")");
              } else {
                flags.forEach(flag -> others.add("`" + nameOf(flag) + "`"));
              }
            });
    if (!others.isEmpty()) {
      page.append("- [Shared](#shared-flags): ").append(String.join(", ", others)).append('\n');
    }
  }

  private void describe(ArgSpec argument) {
    page.append("- `")
        .append(nameOf(argument))
        .append("`: ")
        .append(inMarkdown(argument.description()));
    Object initial =
        argument.defaultValue() != null ? argument.defaultValue() : argument.initialValue();
    String value = String.valueOf(initial).replaceAll("[\\[\\] ]|\\.0$", "");
    if (argument.isOption() && argument.required()) {
      page.append(" Required.");
    } else if (initial != null
        && !argument.typeInfo().isBoolean()
        && !value.matches("|\\{}")
        && argument.showDefaultValue() != CommandLine.Help.Visibility.NEVER) {
      page.append(" Default: `")
          .append(initial instanceof Enum<?> ? value.toLowerCase(Locale.ROOT) : value)
          .append("`.");
    }
    page.append('\n');
  }

  private static String nameOf(ArgSpec argument) {
    return argument instanceof OptionSpec flag
        ? flag.longestName() + (flag.arity().max() == 0 ? "" : "=" + flag.paramLabel())
        : argument.paramLabel();
  }

  private static Stream<OptionSpec> flagsOf(CommandSpec command) {
    return command.options().stream()
        .filter(
            flag -> flag.userObject() instanceof Field && !flag.usageHelp() && !flag.versionHelp());
  }

  private static Map<String, List<OptionSpec>> byGroup(Stream<OptionSpec> flags) {
    return flags.collect(
        Collectors.groupingBy(Usage::groupOf, LinkedHashMap::new, Collectors.toList()));
  }

  private static String inMarkdown(String[] description) {
    return String.join(" ", description).replaceAll("--[a-z][a-z-]*", "`$0`");
  }
}
