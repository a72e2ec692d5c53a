package io.fleetgov.core.internal;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Objects;
import java.util.UUID;

/** Writes a file so that it appears whole or not at all, also across a crash. */
public final class AtomicFile {
  /** Produces a file's content. It may close the stream. */
  public interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  private AtomicFile() {}

  public static void write(Path file, Content content) throws IOException {
    if (Files.exists(file) && !Files.isRegularFile(file)) {
      // A pipe or a device must be written to, not replaced.
      writeDirectly(file, content);
      return;
    }
    Path target = Files.exists(file) ? file.toRealPath() : file.toAbsolutePath();
    Path folder = Objects.requireNonNull(target.getParent());
    Files.createDirectories(folder);
    Path partial = folder.resolve("." + UUID.randomUUID() + ".partial");
    Thread cleanUp = new Thread(() -> partial.toFile().delete());
    boolean hooked = onShutdown(() -> Runtime.getRuntime().addShutdownHook(cleanUp));
    try {
      writeDirectly(partial, content);
      try (FileChannel written = FileChannel.open(partial, StandardOpenOption.WRITE)) {
        written.force(true);
      }
      Files.move(partial, target, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(partial);
      if (hooked) {
        onShutdown(() -> Runtime.getRuntime().removeShutdownHook(cleanUp));
      }
    }
  }

  /** Hooks cannot change once shutdown has begun, and a service still writes its last file then. */
  private static boolean onShutdown(Runnable changeHooks) {
    try {
      changeHooks.run();
      return true;
    } catch (IllegalStateException shuttingDown) {
      return false;
    }
  }

  private static void writeDirectly(Path file, Content content) throws IOException {
    try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file))) {
      content.writeTo(out);
    }
  }
}
