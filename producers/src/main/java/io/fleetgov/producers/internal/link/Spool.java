package io.fleetgov.producers.internal.link;

import io.fleetgov.avro.TelemetryFrame;
import io.fleetgov.schemas.internal.files.AtomicFile;
import io.fleetgov.schemas.internal.files.Folders;
import io.fleetgov.schemas.internal.format.FrameLimits;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicLong;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Frames in a folder, a file each, so that a loss of power can only cost the one being written.
 * Past its cap it drops the oldest. The counts may be read without waiting for the disk.
 */
final class Spool {
  private static final Logger LOG = LoggerFactory.getLogger(Spool.class);

  /** A file takes up whole blocks. */
  private static final int BLOCK_BYTES = 4096;

  private record Entry(int samples, long bytes) {}

  final AtomicLong buffered = new AtomicLong();
  final AtomicLong sent = new AtomicLong();
  final AtomicLong dropped = new AtomicLong();

  private final Path folder;
  private final long maxBytes;
  private final TreeMap<Long, Entry> entries = new TreeMap<>();
  private long bytes;
  private long nextNumber = 1;
  private boolean loaded;

  Spool(Path folder, long maxBytes) {
    this.folder = folder;
    this.maxBytes = maxBytes;
  }

  /** Takes over what an earlier process has left, unless that has been done. */
  synchronized void load() throws IOException {
    if (loaded) {
      return;
    }
    for (String name : Folders.namesIn(folder)) {
      OptionalLong number = SpoolFile.numberOf(name);
      if (number.isPresent() && !entries.containsKey(number.getAsLong())) {
        nextNumber = Math.max(nextNumber, number.getAsLong() + 1);
        adopt(number.getAsLong());
      } else if (name.matches("\\d+\\.frame\\..*partial")) {
        Files.deleteIfExists(folder.resolve(name));
      }
    }
    loaded = true;
  }

  private void adopt(long number) {
    Path file = fileOf(number);
    try (InputStream in = Files.newInputStream(file)) {
      byte[] header = in.readNBytes(SpoolFile.HEADER_BYTES);
      if (SpoolFile.isOfALaterVersion(header)) {
        LOG.warn("{} is of a later version, and is left for that to send", file);
      } else {
        enter(number, SpoolFile.samplesIn(header), Files.size(file));
      }
    } catch (IOException e) {
      LOG.warn("{} cannot be read, and is left for the next start: {}", file, e.toString());
    }
  }

  /** Returns once the frame would outlast a loss of power. */
  synchronized void add(TelemetryFrame frame) throws IOException {
    byte[] content = SpoolFile.encode(frame);
    AtomicFile.write(fileOf(nextNumber), out -> out.write(content));
    enter(nextNumber++, frame.getTimeS().size(), content.length);
    // Only now, or a disk that takes nothing would have the spool emptied in vain.
    while (bytes > maxBytes) {
      remove(entries.firstKey(), dropped);
    }
  }

  /** The oldest frames, by their numbers. They stay until they are acknowledged. */
  synchronized Map<Long, TelemetryFrame> oldest(int maxFrames) {
    Map<Long, TelemetryFrame> frames = new TreeMap<>();
    for (long number : entries.keySet().stream().limit(maxFrames).toList()) {
      read(number)
          .ifPresentOrElse(
              frame -> frames.put(number, frame),
              () -> {
                LOG.warn("{} is damaged or gone, and is dropped", fileOf(number));
                remove(number, dropped);
              });
    }
    return frames;
  }

  synchronized void acknowledge(Collection<Long> numbers) {
    numbers.forEach(number -> remove(number, sent));
  }

  private Optional<TelemetryFrame> read(long number) {
    try (InputStream in = Files.newInputStream(fileOf(number))) {
      return SpoolFile.decode(in.readNBytes(FrameLimits.MAX_BYTES));
    } catch (java.nio.file.FileSystemException cannotOpen) {
      if (Files.notExists(fileOf(number))) {
        return Optional.empty();
      }
      // Such as for want of file handles, which says nothing of the frame.
      throw new UncheckedIOException(cannotOpen);
    } catch (IOException e) {
      if (Thread.currentThread().isInterrupted()) {
        throw new UncheckedIOException(e);
      }
      return Optional.empty();
    }
  }

  private void enter(long number, int samples, long size) {
    Entry entry = new Entry(samples, (size + BLOCK_BYTES - 1) / BLOCK_BYTES * BLOCK_BYTES);
    entries.put(number, entry);
    bytes += entry.bytes;
    buffered.addAndGet(samples);
  }

  private void remove(long number, AtomicLong count) {
    Entry entry = entries.remove(number);
    if (entry == null) {
      return;
    }
    try {
      Files.deleteIfExists(fileOf(number));
    } catch (IOException e) {
      // The next start sends it again, and it still counts once.
      LOG.debug("cannot delete {}: {}", fileOf(number), e.toString());
    }
    bytes -= entry.bytes;
    count.addAndGet(entry.samples);
    buffered.addAndGet(-entry.samples);
  }

  private Path fileOf(long number) {
    return folder.resolve(SpoolFile.nameOf(number));
  }
}
