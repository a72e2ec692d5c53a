package io.fleetgov.trainer.internal.weka;

import io.fleetgov.schemas.internal.files.Folders;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Keeps Weka from writing to the user's home folder and from hunting for native libraries. */
final class WekaEnvironment {
  private static boolean prepared;

  private WekaEnvironment() {}

  /** Must run before any class of Weka's is initialised. */
  static synchronized void prepare() {
    if (prepared) {
      return;
    }
    for (String library : List.of("ARPACK", "BLAS", "LAPACK")) {
      System.setProperty(
          "com.github.fommil.netlib." + library, "com.github.fommil.netlib.F2j" + library);
    }
    try {
      Path home = Files.createTempDirectory("fleetgov-weka");
      System.setProperty("WEKA_HOME", home.toString());
      Runtime.getRuntime().addShutdownHook(new Thread(() -> Folders.deleteQuietly(home)));
    } catch (IOException e) {
      throw new UncheckedIOException("cannot make a temporary folder for Weka", e);
    }
    prepared = true;
  }
}
