package io.fleetgov.app.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.fleetgov.core.internal.Lazy;
import io.fleetgov.schemas.internal.BadInputException;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The {@code fleetgov} command. It exits with 0 when done, 2 for bad input or usage, else 1. */
@Command(
    name = "fleetgov",
    description =
        "fleetgov keeps a fuel cell's current from changing faster than is safe, and learns from a fleet on Kafka to do so at little cost.",
    footer = "fleetgov demo",
    mixinStandardHelpOptions = true,
    scope = CommandLine.ScopeType.INHERIT,
    sortOptions = false,
    showDefaultValues = true,
    usageHelpWidth = 100,
    versionProvider = Main.Version.class)
public final class Main {
  /** Their flags can also be given as {@link Settings}. */
  private static final List<Class<?>> SERVICES =
      List.of(
          GovernCommand.class,
          CollectCommand.class,
          TrainCommand.class,
          GatewayCommand.class,
          FleetCommand.class,
          ReplayCommand.class,
          DashboardCommand.class,
          TopicsCommand.class);

  private static final List<Class<?>> COMMANDS =
      Task.ALL.stream().flatMap(task -> task.commands().stream()).toList();

  private final Settings settings;

  private Main(Settings settings) {
    this.settings = settings;
  }

  public static void main(String[] args) {
    StopSignal.install();
    int status = Failures.FAILED;
    try {
      status = run(args, System.getenv(), writer(System.out), writer(System.err));
    } catch (OutOfMemoryError e) {
      System.err.println(
          "fleetgov: out of memory; raise the heap, as in FLEETGOV_JAVA_OPTS=-Xmx4g");
    } finally {
      System.exit(status);
    }
  }

  /** Runs one command and returns its exit status. */
  public static int run(
      String[] args, Map<String, String> environment, PrintWriter out, PrintWriter err) {
    try {
      return new CommandLine.RunLast().execute(parse(args, environment, out, err));
    } catch (CommandLine.ParameterException mistake) {
      if (args.length == 0) {
        mistake.getCommandLine().usage(err);
        return Failures.BAD_INPUT;
      }
      return Failures.refuseUsage(mistake, settingsOf(mistake.getCommandLine())::explain, err);
    } catch (CommandLine.ExecutionException wrapper) {
      return Failures.report(
          wrapper.getCause() instanceof Exception cause ? cause : wrapper,
          settingsOf(wrapper.getCommandLine())::explain,
          err);
    } catch (BadInputException e) {
      return Failures.report(e, UnaryOperator.identity(), err);
    }
  }

  /** Reads a command's flags and settings. The flags come first, since one may name the file. */
  static CommandLine.ParseResult parse(
      String[] args, Map<String, String> environment, PrintWriter out, PrintWriter err) {
    CommandLine.ParseResult flagged = commandLine(args, Settings.NONE, out, err).parseArgs(args);
    List<CommandLine> path = flagged.asCommandLineList();
    CommandLine.ParseResult command = path.get(path.size() - 1).getParseResult();
    if (!command.commandSpec().optionsMap().containsKey("--config")
        || path.stream()
            .anyMatch(each -> each.isUsageHelpRequested() || each.isVersionHelpRequested())) {
      return flagged;
    }
    Lazy<List<CommandLine.Model.CommandSpec>> services =
        new Lazy<>(
            () -> SERVICES.stream().map(type -> new CommandLine(type).getCommandSpec()).toList());
    Settings settings =
        new Settings(
            command,
            command.<@Nullable Path>matchedOptionValue("--config", null),
            environment,
            services::get);
    List<String> all = new ArrayList<>(List.of(args));
    all.addAll(all.contains("--") ? all.indexOf("--") : all.size(), settings.arguments());
    return commandLine(args, settings, out, err).parseArgs(all.toArray(String[]::new));
  }

  private static CommandLine commandLine(
      String[] args, Settings settings, PrintWriter out, PrintWriter err) {
    CommandLine commandLine = new CommandLine(new Main(settings));
    commandsFor(args).forEach(commandLine::addSubcommand);
    Usage.layOut(commandLine);
    return commandLine
        .setOut(out)
        .setErr(err)
        .setCaseInsensitiveEnumValuesAllowed(true)
        // A file's name may begin with "@".
        .setExpandAtFiles(false);
  }

  /** To be described, and not run. */
  static CommandLine withAllCommands() {
    PrintWriter nowhere = new PrintWriter(Writer.nullWriter());
    return commandLine(new String[0], Settings.NONE, nowhere, nowhere);
  }

  static Settings settingsOf(CommandLine command) {
    return ((Main) command.getCommandSpec().root().userObject()).settings;
  }

  /** Only the one named, if there is one: setting them all up slows every start. */
  private static List<Class<?>> commandsFor(String[] args) {
    List<Class<?>> named =
        COMMANDS.stream()
            .filter(type -> args.length > 0 && Task.describe(type).name().equals(args[0]))
            .toList();
    return named.isEmpty() ? COMMANDS : named;
  }

  private static PrintWriter writer(PrintStream stream) {
    return new PrintWriter(stream, true, UTF_8);
  }

  /** The version in the jar's manifest. */
  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {"fleetgov " + Main.class.getPackage().getImplementationVersion()};
    }
  }
}
