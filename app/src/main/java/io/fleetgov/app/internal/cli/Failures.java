package io.fleetgov.app.internal.cli;

import io.fleetgov.core.internal.Text;
import io.fleetgov.kafka.internal.Causes;
import io.fleetgov.schemas.internal.BadInputException;
import java.io.PrintWriter;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.apache.kafka.common.errors.AuthorizationException;
import picocli.CommandLine;

/** Words what stopped a command, and gives its exit status. */
final class Failures {
  static final int FAILED = 1;
  static final int BAD_INPUT = 2;

  /** Set to a level, it shows Kafka's own log (see logback.xml) and stack traces. */
  private static final String LOG_LEVEL_VARIABLE = "FLEETGOV_LOG";

  private Failures() {}

  static int refuseUsage(
      CommandLine.ParameterException mistake, UnaryOperator<String> explain, PrintWriter err) {
    err.println("fleetgov: " + Text.oneLine(explain.apply(String.valueOf(mistake.getMessage()))));
    err.println("See '" + mistake.getCommandLine().getCommandSpec().qualifiedName() + " --help'.");
    return BAD_INPUT;
  }

  /** {@code explain} adds to the message of bad input. */
  static int report(Exception failure, UnaryOperator<String> explain, PrintWriter err) {
    if (Causes.isMiswrittenLogin(failure)) {
      err.println(
          "fleetgov: sasl.jaas.config is mis-written; it needs the form: MODULE required username=\"...\" password=\"...\";");
      return BAD_INPUT;
    }
    if (System.getenv(LOG_LEVEL_VARIABLE) != null) {
      failure.printStackTrace(err);
    }
    // Kafka wraps a wrong setting in "Failed to create ...", which says nothing.
    Optional<String> badInput =
        Causes.of(failure).map(Failures::asBadInput).flatMap(Optional::stream).findFirst();
    Throwable root = Causes.root(failure);
    String message = failure.getMessage() == null ? failure.toString() : failure.getMessage();
    String whole =
        message.contains(String.valueOf(root.getMessage())) ? message : message + " (" + root + ")";
    err.println("fleetgov: " + Text.oneLine(badInput.map(explain).orElse(whole)));
    return badInput.isPresent() ? BAD_INPUT : FAILED;
  }

  private static Optional<String> asBadInput(Throwable cause) {
    if (cause instanceof AuthorizationException) {
      return Optional.of(
          "Kafka's ACLs refuse this user: "
              + cause.getMessage()
              + "; docs/guides/operating.md lists what each service needs");
    }
    return cause instanceof BadInputException
            || cause instanceof org.apache.kafka.common.config.ConfigException
        ? Optional.of(String.valueOf(cause.getMessage()))
        : Optional.empty();
  }
}
