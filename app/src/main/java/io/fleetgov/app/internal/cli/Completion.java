package io.fleetgov.app.internal.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import picocli.AutoComplete;

/** Writes the completion script for bash and zsh. The build runs it, for the archive. */
public final class Completion {
  private Completion() {}

  public static void main(String[] args) throws IOException {
    Path file = Path.of(args[0]).toAbsolutePath();
    Files.createDirectories(Objects.requireNonNull(file.getParent()));
    Files.writeString(file, AutoComplete.bash("fleetgov", Main.withAllCommands()));
  }
}
