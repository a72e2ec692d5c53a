package io.fleetgov.schemas.internal.files;

import io.fleetgov.schemas.internal.BadInputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/** Keeps a second process out of a folder. The system lifts the lock when its holder dies. */
public final class FolderLock implements AutoCloseable {
  private final FileChannel channel;

  /**
   * Makes the folder if need be, and locks it.
   *
   * @throws BadInputException if it cannot be written, or another {@code user} has it
   */
  public FolderLock(Path folder, String user) {
    try {
      Files.createDirectories(folder);
      channel =
          FileChannel.open(
              folder.resolve("fleetgov.lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
      if (!tryLock()) {
        channel.close();
        throw new BadInputException(
            folder + " is in use by another " + user + "; stop that one or choose another folder");
      }
    } catch (IOException e) {
      throw BadInputException.cannot("write to", folder, e);
    }
  }

  private boolean tryLock() throws IOException {
    try {
      return channel.tryLock() != null;
    } catch (OverlappingFileLockException heldByThisProcess) {
      return false;
    }
  }

  @Override
  public void close() {
    try {
      channel.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
