package io.fleetgov.app.internal.cli;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Option;

/** The flag that makes a command take {@link Settings}. {@link Main} reads it. */
@FlagGroup("Reaching Kafka")
final class ConfigOptions {
  @CommandLine.Spec CommandLine.Model.CommandSpec spec;

  @Option(
      names = "--config",
      paramLabel = "FILE",
      description =
          "A properties file: Kafka client settings, and fleetgov.FLAG=VALUE for the services' flags.")
  @Nullable Path file;

  Settings settings() {
    return Main.settingsOf(spec.commandLine());
  }
}
