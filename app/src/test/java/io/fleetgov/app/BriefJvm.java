package io.fleetgov.app;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;

/** Options that save a JVM work which it would not live long enough to gain from. */
public final class BriefJvm {
  /** These make no predictions, so they need not even be profiled for the optimising compiler. */
  private static final Set<String> PLAIN_COMMANDS =
      Set.of(
          "broker",
          "collect",
          "dashboard",
          "dead-letters",
          "gateway",
          "models",
          "replay",
          "report",
          "topics");

  private BriefJvm() {}

  /** The same as {@link #optionsIn}, on one line and for one of fleetgov's commands. */
  static String optionsFor(String command, Path folder) {
    return String.join(" ", optionsIn(folder))
        + (PLAIN_COMMANDS.contains(command) ? " -XX:TieredStopAtLevel=1" : "");
  }

  /** For a JVM that runs app/target/fleetgov.jar in {@code folder}. */
  public static List<String> optionsIn(Path folder) {
    try {
      return List.of(
          "-XX:+UseSerialGC",
          "-XX:+UnlockDiagnosticVMOptions",
          "-XX:CompilerDirectivesFile="
              + linkIn(folder, ServiceProcess.ROOT.resolve(".mvn/test-jit.json")),
          "-XX:SharedArchiveFile=" + linkIn(folder, ClassArchive.file()),
          // The JVM would tell standard output of the directives, and of an archive that does not
          // fit.
          "-XX:-DisplayVMOutput",
          "-Xlog:cds*=off");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Returns a name with no spaces, at which the launcher would split it. */
  private static Path linkIn(Path folder, Path file) throws IOException {
    Path link = folder.resolve(file.getFileName());
    if (!Files.exists(link, LinkOption.NOFOLLOW_LINKS)) {
      Files.createSymbolicLink(link, file);
    }
    return link.getFileName();
  }
}
