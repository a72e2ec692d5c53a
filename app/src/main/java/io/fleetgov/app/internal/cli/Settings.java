package io.fleetgov.app.internal.cli;

import io.fleetgov.core.internal.Text;
import io.fleetgov.infra.internal.Setting;
import io.fleetgov.infra.internal.SettingsFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** What a command is told besides its flags: by the environment, and under that, by a file. */
final class Settings {
  static final Settings NONE = new Settings();

  private static final String FILE_PREFIX = "fleetgov.";
  private static final String VARIABLE_PREFIX = "FLEETGOV_";
  private static final String KAFKA_PREFIX = "FLEETGOV_KAFKA_";
  private static final String FILE_VARIABLE = "FLEETGOV_CONFIG";

  /** These are not flags. They are read elsewhere, or like FLEETGOV_HOME are left to users. */
  private static final Set<String> OTHER_VARIABLES =
      Set.of(
          FILE_VARIABLE, "FLEETGOV_HOME", "FLEETGOV_JAVA_OPTS", "FLEETGOV_LOG", "FLEETGOV_VECTOR");

  /** What Kubernetes sets in every pod for a Service named fleetgov or fleetgov-something. */
  private static final Pattern SERVICE_LINK =
      Pattern.compile(
          "[^=]*_(SERVICE_HOST|SERVICE_PORT\\w*|PORT_\\d+_\\w+)=.*|[^=]*_PORT=tcp://.*");

  /** Left in a shell or a file, these would turn a service into another job. */
  private static final Set<String> FLAGS_ONLY =
      Set.of("config", "help", "version", "json", "out", "reproduce");

  private final List<Setting> kafka = new ArrayList<>();

  private final List<String> arguments = new ArrayList<>();

  /** Those that count for this command, by flag without its dashes. */
  private final Map<String, Setting> flags = new LinkedHashMap<>();

  private Settings() {}

  /**
   * Reads the settings for one command. One file or environment can serve all commands, so a
   * setting of another service is no error.
   *
   * @param services finds the services' commands, and is only asked if a setting needs them
   */
  Settings(
      CommandLine.ParseResult command,
      @Nullable Path flaggedFile,
      Map<String, String> environment,
      Supplier<List<CommandSpec>> services) {
    String named = environment.getOrDefault(FILE_VARIABLE, "");
    Path file = flaggedFile != null || named.isEmpty() ? flaggedFile : Path.of(named);
    if (file != null) {
      takeFile(SettingsFile.read(file), nameOf(command.commandSpec()), services);
    }
    new TreeMap<>(environment)
        .forEach((name, value) -> takeVariable(new Setting(name, value, name), services));
    Map<String, OptionSpec> options = command.commandSpec().optionsMap();
    flags
        .keySet()
        .removeIf(
            flag -> !options.containsKey("--" + flag) || command.hasMatchedOption("--" + flag));
    flags.forEach(
        (flag, setting) ->
            arguments.addAll(
                asArguments(Objects.requireNonNull(options.get("--" + flag)), setting)));
  }

  /** For Kafka's clients, the weakest first. */
  List<Setting> kafka() {
    return List.copyOf(kafka);
  }

  /** What stands for the settings of those flags that were not given. */
  List<String> arguments() {
    return List.copyOf(arguments);
  }

  /** Adds where the flags that a message names were set, since the user has not typed them. */
  String explain(String message) {
    return flags.values().stream()
        .filter(
            setting -> Pattern.compile("--" + setting.key() + "(?![\\w-])").matcher(message).find())
        .map(setting -> " (--" + setting.key() + " comes from " + setting.origin() + ")")
        .collect(Collectors.joining("", message, ""));
  }

  private static List<String> asArguments(OptionSpec option, Setting setting) {
    String value = setting.value().strip();
    if (value.isEmpty()) {
      throw setting.refusal("it has no value");
    } else if (option.typeInfo().isBoolean()) {
      return switch (value.toLowerCase(Locale.ROOT)) {
        case "true" -> List.of(option.longestName());
        case "false" -> List.of();
        default -> throw setting.refusal("it must be true or false, not " + Text.quote(value));
      };
    }
    Stream<String> values =
        option.isMultiValue() ? Arrays.stream(value.split(",", -1)) : Stream.of(value);
    return values.map(each -> option.longestName() + "=" + each.strip()).toList();
  }

  /** A key for one service, such as {@code fleetgov.govern.threads}, wins over one for all. */
  private void takeFile(List<Setting> lines, String command, Supplier<List<CommandSpec>> services) {
    Map<String, String> values = new HashMap<>();
    List<Setting> forThisCommand = new ArrayList<>();
    for (Setting line : lines) {
      if (!line.key().startsWith(FILE_PREFIX)) {
        kafka.add(line);
        continue;
      }
      if (!values
          .computeIfAbsent(line.key(), any -> line.value().strip())
          .equals(line.value().strip())) {
        throw line.refusal(
            Text.quote(line.key())
                + " has another value above; keep one, and list several with commas");
      }
      String key = line.key().substring(FILE_PREFIX.length());
      int dot = key.lastIndexOf('.');
      String service = key.substring(0, Math.max(0, dot));
      Setting setting = line.withKey(key.substring(dot + 1));
      requireKnown(
          line,
          setting.key(),
          services.get().stream().filter(each -> dot < 0 || each.name().equals(service)));
      if (dot < 0) {
        take(setting);
      } else if (service.equals(command)) {
        forThisCommand.add(setting);
      }
    }
    forThisCommand.forEach(this::take);
  }

  /** An empty variable counts as not set. */
  private void takeVariable(Setting variable, Supplier<List<CommandSpec>> services) {
    String name = variable.key();
    if (!name.startsWith(VARIABLE_PREFIX)
        || variable.value().isEmpty()
        || OTHER_VARIABLES.contains(name)
        || SERVICE_LINK.matcher(name + "=" + variable.value()).matches()) {
      return;
    } else if (name.startsWith(KAFKA_PREFIX)) {
      kafka.add(
          variable.withKey(
              name.substring(KAFKA_PREFIX.length()).toLowerCase(Locale.ROOT).replace('_', '.')));
      return;
    }
    String flag =
        name.substring(VARIABLE_PREFIX.length()).toLowerCase(Locale.ROOT).replace('_', '-');
    requireKnown(variable, flag, services.get().stream());
    take(variable.withKey(flag));
  }

  private void take(Setting setting) {
    if (setting.key().equals("bootstrap-server")) {
      // As Kafka's own key, so that either form in the environment wins over either in the file.
      kafka.add(setting.withKey(AdminClientConfig.BOOTSTRAP_SERVERS_CONFIG));
    } else {
      flags.put(setting.key(), setting);
    }
  }

  private static void requireKnown(Setting given, String flag, Stream<CommandSpec> services) {
    if (FLAGS_ONLY.contains(flag)) {
      throw given.refusal("--" + flag + " can only be given as a flag");
    } else if (services.noneMatch(service -> service.optionsMap().containsKey("--" + flag))) {
      throw given.refusal(
          Text.quote(given.key())
              + " is not a setting; the settings are the services' flags, as in 'fleetgov govern --help'");
    }
  }

  /** The command's first word. */
  private static String nameOf(CommandSpec command) {
    return command.qualifiedName().split(" ", -1)[1];
  }
}
