package io.fleetgov.logs.internal.table;

import io.fleetgov.schemas.internal.BadInputException;
import io.fleetgov.schemas.internal.files.AtomicFile;
import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;

/**
 * Bytes that can be read any number of times, unpacked if they are gzipped. A file that is still
 * being written is read up to where it ended when it was opened.
 */
final class Source implements Closeable {
  static final int BUFFER_BYTES = 1 << 16;

  /** Or an endless pipe would fill the disk. */
  private static final long MAX_PIPED_BYTES = 8L << 30;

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
            if (total > MAX_PIPED_BYTES) {
              throw new BadInputException(
                  name
                      + ": a pipe may bring "
                      + (MAX_PIPED_BYTES >> 30)
                      + " GiB; gzip it, or give a file");
            } else if (format == Format.TEXT) {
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
    FileChannel copy =
        FileChannel.open(
            Files.createTempFile("fleetgov", null),
            StandardOpenOption.READ,
            StandardOpenOption.WRITE,
            StandardOpenOption.DELETE_ON_CLOSE);
    try {
      content.writeTo(Channels.newOutputStream(copy));
      return new Source(copy, gzipped, progress);
    } catch (IOException | RuntimeException e) {
      copy.close();
      throw e;
    }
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
  public void close() throws IOException {
    channel.close();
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
