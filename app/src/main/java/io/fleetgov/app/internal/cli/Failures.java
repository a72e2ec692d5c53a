package io.fleetgov.app.internal.cli;

import io.fleetgov.core.internal.BadInputException;
import io.fleetgov.core.internal.Text;
import io.fleetgov.schemas.internal.kafka.Causes;
import java.io.PrintWriter;
import java.util.Optional;
import org.apache.kafka.common.errors.AuthorizationException;
import picocli.CommandLine;

/** Words what stopped a command, and gives its exit status. */
final class Failures {
  static final int FAILED = 1;
  static final int BAD_INPUT = 2;

  /** Set to a level, it shows Kafka's own log (see logback.xml) and stack traces. */
  private static final String LOG_LEVEL_VARIABLE = "FLEETGOV_LOG";

  private Failures() {}

  /** {@code origin} is empty for a flag, or else says where its setting was given. */
  static int refuseUsage(
      CommandLine.ParameterException mistake, Optional<String> origin, PrintWriter err) {
    err.println(
        "fleetgov: "
            + Text.oneLine(origin.map(place -> place + ": ").orElse("") + mistake.getMessage()));
    err.println("See '" + mistake.getCommandLine().getCommandSpec().qualifiedName() + " --help'.");
    return BAD_INPUT;
  }

  static int report(Exception failure, PrintWriter err) {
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
    err.println("fleetgov: " + Text.oneLine(badInput.orElse(whole)));
    return badInput.isPresent() ? BAD_INPUT : FAILED;
  }

  private static Optional<String> asBadInput(Throwable cause) {
    if (cause instanceof AuthorizationException) {
      return Optional.of(
          "Kafka's ACLs refuse this user: "
              + cause.getMessage()
              + "; docs/operations.md lists what each service needs");
    }
    return cause instanceof BadInputException
            || cause instanceof org.apache.kafka.common.config.ConfigException
        ? Optional.of(String.valueOf(cause.getMessage()))
        : Optional.empty();
  }
}
