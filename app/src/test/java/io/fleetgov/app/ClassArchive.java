package io.fleetgov.app;

import io.fleetgov.schemas.internal.files.Folders;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Map;

/**
 * The classes that a short demo loads, archived by the JVM's class data sharing. It takes seconds
 * off each start. The first test that asks makes it, once for each build.
 */
final class ClassArchive {
  private static final Path TARGET = ServiceProcess.ROOT.resolve("app/target");
  private static final Path FOLDER = TARGET.resolve("class-archive");
  private static final String NAME = "classes.jsa";

  private ClassArchive() {}

  /** Missing if this JVM cannot make one. */
  static synchronized Path file() throws IOException {
    try (FileChannel lock =
        FileChannel.open(
            TARGET.resolve("class-archive.lock"),
            StandardOpenOption.CREATE,
            StandardOpenOption.WRITE)) {
      lock.lock();
      Path tried = FOLDER.resolve("tried");
      if (tried.toFile().lastModified() < TARGET.resolve("fleetgov.jar").toFile().lastModified()) {
        make();
        Files.createFile(tried);
      }
    }
    return FOLDER.resolve(NAME);
  }

  private static void make() throws IOException {
    Folders.deleteQuietly(FOLDER);
    try (ServiceProcess demo =
        new ServiceProcess(
            ServiceProcess.ROOT.resolve("fleetgov"),
            Files.createDirectory(FOLDER),
            Map.of("FLEETGOV_JAVA_OPTS", "-XX:ArchiveClassesAtExit=" + NAME),
            "demo",
            "--vehicles=1",
            "--duration=1")) {
      demo.awaitEnd();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException(e);
    }
  }
}
