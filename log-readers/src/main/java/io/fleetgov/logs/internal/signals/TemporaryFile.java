package io.fleetgov.logs.internal.signals;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;

/** Room on disk for what is too large for memory. */
public final class TemporaryFile {
  private TemporaryFile() {}

  /** It is gone however the process ends. */
  public static FileChannel open() throws IOException {
    return FileChannel.open(
        Files.createTempFile("fleetgov", null),
        StandardOpenOption.READ,
        StandardOpenOption.WRITE,
        StandardOpenOption.DELETE_ON_CLOSE);
  }
}
