package io.fleetgov.logs.internal.table;

import io.fleetgov.logs.internal.signals.TemporaryFile;
import io.fleetgov.schemas.internal.BadInputException;
import io.fleetgov.schemas.internal.files.AtomicFile;
import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;

/**
 * Bytes that can be read any number of times, unpacked if they are gzipped. A file that is still
 * being written is read up to where it ended when it was opened.
 */
final class Source implements Closeable {
  static final int BUFFER_BYTES = 1 << 16;

  /** Or an endless pipe, or a small file that unpacks without end, would fill the disk. */
  private static final long MAX_COPIED_BYTES = 8L << 30;

  private final FileChannel channel;
  private final long size;
  private final boolean gzipped;
  private final Progress progress;

  private Source(FileChannel channel, boolean gzipped, Progress progress) throws IOException {
    this.channel = channel;
    this.gzipped = gzipped;
    this.progress = progress;
    size = channel.size();
  }

  static Source ofFile(Path path, Progress progress) throws IOException {
    try (InputStream in = Files.newInputStream(path)) {
      if (!Files.isRegularFile(path)) {
        return ofPipe(path.toString(), in, progress);
      }
      Format format = Format.of(path.toString(), in.readNBytes(Format.HEAD_BYTES));
      return new Source(FileChannel.open(path), format == Format.GZIP, progress);
    }
  }

  static Source ofPipe(String name, InputStream in, Progress progress) throws IOException {
    byte[] buffer = new byte[BUFFER_BYTES];
    int headBytes = in.readNBytes(buffer, 0, Format.HEAD_BYTES);
    Format format = Format.of(name, Arrays.copyOf(buffer, headBytes));
    LineLimit lines = new LineLimit(name);
    return ofCopy(
        out -> {
          long total = 0;
          for (int count = headBytes; count >= 0; count = in.read(buffer)) {
            total += count;
            requireRoom(name, total);
            if (format == Format.TEXT) {
              lines.take(buffer, count);
            }
            out.write(buffer, 0, count);
          }
        },
        format == Format.GZIP,
        progress);
  }

  /** Keeps what is written in a temporary file, which is gone however the process ends. */
  static Source ofCopy(AtomicFile.Content content, boolean gzipped, Progress progress)
      throws IOException {
    FileChannel copy = TemporaryFile.open();
    try {
      content.writeTo(Channels.newOutputStream(copy));
      return new Source(copy, gzipped, progress);
    } catch (IOException | RuntimeException e) {
      copy.close();
      throw e;
    }
  }

  static void requireRoom(String name, long copiedBytes) {
    if (copiedBytes > MAX_COPIED_BYTES) {
      throw new BadInputException(
          name
              + ": a pipe, or a file that must be unpacked, may fill "
              + (MAX_COPIED_BYTES >> 30)
              + " GiB of the temporary folder; give a plain file, or split it");
    }
  }

  /**
   * Itself, or else a copy that is not gzipped, for a format that is not read from start to end.
   */
  Source unpacked(String name) throws IOException {
    if (!gzipped) {
      return this;
    }
    try (InputStream in = open("unpacking")) {
      return ofCopy(
          out -> {
            byte[] buffer = new byte[BUFFER_BYTES];
            long total = 0;
            for (int count; (count = in.read(buffer)) >= 0; out.write(buffer, 0, count)) {
              total += count;
              requireRoom(name, total);
            }
          },
          false,
          progress);
    }
  }

  BadInputException unreadable(String name, IOException cause) {
    return gzipped
        ? new BadInputException(
            name
                + ": its gzip data are damaged or cut short; copy it again, or save what is left with zcat",
            cause)
        : BadInputException.cannot("read", name, cause);
  }

  FileChannel channel() {
    return channel;
  }

  long size() {
    return size;
  }

  boolean isGzipped() {
    return gzipped;
  }

  byte[] head(int count) throws IOException {
    try (InputStream in = open("opening")) {
      return in.readNBytes(count);
    }
  }

  InputStream open(String task) throws IOException {
    InputStream bytes =
        new BufferedInputStream(new FromStart(progress.begin(task, size)), BUFFER_BYTES);
    // The JDK's own reader would take a damaged second member for the end of the file.
    return gzipped
        ? GzipCompressorInputStream.builder()
            .setDecompressConcatenated(true)
            .setInputStream(bytes)
            .get()
        : bytes;
  }

  @Override
  public void close() {
    try {
      channel.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private final class FromStart extends InputStream {
    private final Progress.Pass pass;
    private long position;

    FromStart(Progress.Pass pass) {
      this.pass = pass;
    }

    @Override
    public int read() throws IOException {
      byte[] one = new byte[1];
      return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
    }

    @Override
    public int read(byte[] buffer, int offset, int length) throws IOException {
      if (position == size) {
        return -1;
      }
      int count =
          channel.read(
              ByteBuffer.wrap(buffer, offset, (int) Math.min(length, size - position)), position);
      if (count < 0) {
        throw new IOException("it was cut short while it was read");
      }
      position += count;
      pass.reach(position);
      return count;
    }

    @Override
    public void close() {
      pass.close();
    }
  }
}
