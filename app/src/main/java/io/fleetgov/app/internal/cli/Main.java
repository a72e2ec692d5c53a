package io.fleetgov.app.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.fleetgov.core.internal.BadInputException;
import io.fleetgov.core.internal.Text;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The {@code fleetgov} command. It exits with 0 when done, 2 for bad input or usage, else 1. */
@Command(
    name = "fleetgov",
    description = "Reference governors for a fuel-cell fleet, on Kafka.",
    mixinStandardHelpOptions = true,
    scope = CommandLine.ScopeType.INHERIT,
    sortOptions = false,
    showDefaultValues = true,
    usageHelpWidth = 100,
    versionProvider = Main.Version.class)
public final class Main {
  static final int FAILED = 1;
  private static final int BAD_INPUT = 2;

  /** Set to a level, it shows Kafka's own log (see logback.xml) and stack traces. */
  private static final String LOG_LEVEL_VARIABLE = "FLEETGOV_LOG";

  private static final List<Class<?>> COMMANDS =
      List.of(
          DemoCommand.class,
          SimulateCommand.class,
          EvaluateCommand.class,
          InspectCommand.class,
          PlantCommand.class,
          StudyCommand.class,
          BenchCommand.class,
          BrokerCommand.class,
          GovernCommand.class,
          CollectCommand.class,
          TrainCommand.class,
          FleetCommand.class,
          ReplayCommand.class,
          ReportCommand.class,
          ModelsCommand.class,
          DatasetCommand.class);

  private Main() {}

  public static void main(String[] args) {
    StopSignal.install();
    int status = FAILED;
    try {
      status = run(args, writer(System.out), writer(System.err));
    } catch (OutOfMemoryError e) {
      System.err.println(
          "fleetgov: out of memory; raise the heap, as in FLEETGOV_JAVA_OPTS=-Xmx4g");
    } finally {
      System.exit(status);
    }
  }

  /** Runs one command and returns its exit status. */
  public static int run(String[] args, PrintWriter out, PrintWriter err) {
    CommandLine commandLine = new CommandLine(new Main());
    commandsFor(args).forEach(commandLine::addSubcommand);
    return commandLine
        .setOut(out)
        .setErr(err)
        .setCaseInsensitiveEnumValuesAllowed(true)
        // A file's name may begin with "@".
        .setExpandAtFiles(false)
        .setParameterExceptionHandler((mistake, given) -> refuseUsage(mistake, given, err))
        .setExecutionExceptionHandler((failure, command, parsed) -> fail(failure, err))
        .execute(args);
  }

  /** Only the one named, if there is one: setting them all up slows every start. */
  private static List<Class<?>> commandsFor(String[] args) {
    List<Class<?>> named =
        COMMANDS.stream()
            .filter(
                type -> args.length > 0 && type.getAnnotation(Command.class).name().equals(args[0]))
            .toList();
    return named.isEmpty() ? COMMANDS : named;
  }

  private static int refuseUsage(
      CommandLine.ParameterException mistake, String[] args, PrintWriter err) {
    if (args.length == 0) {
      mistake.getCommandLine().usage(err);
    } else {
      err.println("fleetgov: " + Text.oneLine(String.valueOf(mistake.getMessage())));
      err.println(
          "See '" + mistake.getCommandLine().getCommandSpec().qualifiedName() + " --help'.");
    }
    return BAD_INPUT;
  }

  private static int fail(Exception failure, PrintWriter err) {
    if (System.getenv(LOG_LEVEL_VARIABLE) != null) {
      failure.printStackTrace(err);
    }
    Throwable cause = failure;
    // Kafka wraps a wrong setting in "Failed to create ...", which says nothing.
    while (!isBadInput(cause) && cause.getCause() != null) {
      cause = cause.getCause();
    }
    if (isBadInput(cause)) {
      err.println("fleetgov: " + Text.oneLine(String.valueOf(cause.getMessage())));
      return BAD_INPUT;
    }
    String message = failure.getMessage() == null ? failure.toString() : failure.getMessage();
    String root = String.valueOf(cause.getMessage());
    err.println(
        "fleetgov: "
            + Text.oneLine(message.contains(root) ? message : message + " (" + cause + ")"));
    return FAILED;
  }

  private static boolean isBadInput(Throwable failure) {
    return failure instanceof BadInputException
        || failure instanceof org.apache.kafka.common.config.ConfigException;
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
