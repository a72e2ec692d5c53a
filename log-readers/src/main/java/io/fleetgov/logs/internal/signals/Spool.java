package io.fleetgov.logs.internal.signals;

import io.fleetgov.schemas.internal.BadInputException;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.nio.channels.FileChannel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Sorts samples that come in any mixture into a series for each signal. What does not fit in a
 * fixed amount of memory goes to a temporary file.
 */
public final class Spool implements Closeable {
  /** Its line, its time and its value. */
  private static final int NUMBERS = 3;

  private static final int SAMPLE_BYTES = NUMBERS * Double.BYTES;
  private static final int MAX_SAMPLES_A_READ = 4_096;

  private final int heldSamples;
  private final List<Lane> lanes = new ArrayList<>();
  private @Nullable FileChannel file;
  private int waiting;

  private record Chunk(long position, int samples) {}

  /** It keeps about {@code heldSamples} in memory. */
  public Spool(int heldSamples) {
    this.heldSamples = heldSamples;
  }

  public Lane newLane() {
    Lane lane = new Lane();
    lanes.add(lane);
    return lane;
  }

  @Override
  public void close() {
    try {
      if (file != null) {
        file.close();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void spill() throws IOException {
    file = file == null ? TemporaryFile.open() : file;
    for (Lane lane : lanes) {
      if (lane.count > 0) {
        ByteBuffer bytes = ByteBuffer.allocate(lane.count * SAMPLE_BYTES);
        bytes.asDoubleBuffer().put(lane.numbers, 0, lane.count * NUMBERS);
        lane.chunks.add(new Chunk(file.position(), lane.count));
        while (bytes.hasRemaining()) {
          file.write(bytes);
        }
        lane.numbers = new double[0];
        lane.count = 0;
      }
    }
    waiting = 0;
  }

  private DoubleBuffer load(long position, int samples) {
    ByteBuffer bytes = ByteBuffer.allocate(samples * SAMPLE_BYTES);
    try {
      while (bytes.hasRemaining()) {
        if (Objects.requireNonNull(file).read(bytes, position + bytes.position()) < 0) {
          throw new EOFException("a temporary file was cut short");
        }
      }
    } catch (IOException e) {
      throw BadInputException.cannot("read", "the temporary folder", e);
    }
    return bytes.flip().asDoubleBuffer();
  }

  /** One signal of one vehicle. All of its samples are added before any is read. */
  public final class Lane {
    private final List<Chunk> chunks = new ArrayList<>();
    private double[] numbers = new double[0];
    private int count;
    private long total;

    private Lane() {}

    public void add(long line, double timeS, double value) {
      if (count * NUMBERS == numbers.length) {
        numbers = Arrays.copyOf(numbers, NUMBERS * Math.max(4, 2 * count));
      }
      numbers[NUMBERS * count] = (double) line;
      numbers[NUMBERS * count + 1] = timeS;
      numbers[NUMBERS * count++ + 2] = value;
      total++;
      try {
        if (++waiting >= heldSamples) {
          spill();
        }
      } catch (IOException e) {
        throw BadInputException.cannot("write to", "the temporary folder", e);
      }
    }

    public Series asSeries(int signal) {
      return new Series(List.of(signal), () -> new Reader(this));
    }
  }

  private final class Reader implements Series.Cursor {
    private final Lane lane;
    private DoubleBuffer loaded = DoubleBuffer.allocate(0);
    private int chunk;
    private int takenOfChunk;
    private long given;

    Reader(Lane lane) {
      this.lane = lane;
    }

    @Override
    public @Nullable Sample next() {
      if (given == lane.total) {
        return null;
      } else if (!loaded.hasRemaining()) {
        loaded = chunk < lane.chunks.size() ? loadNext() : DoubleBuffer.wrap(lane.numbers);
      }
      given++;
      return new Sample((long) loaded.get(), loaded.get(), new double[] {loaded.get()});
    }

    @Override
    public double share() {
      return (double) given / Math.max(1, lane.total);
    }

    /** All lanes may be read at once, so they share the memory. */
    private DoubleBuffer loadNext() {
      Chunk from = lane.chunks.get(chunk);
      int most = Math.max(1, Math.min(MAX_SAMPLES_A_READ, heldSamples / lanes.size()));
      int samples = Math.min(most, from.samples - takenOfChunk);
      DoubleBuffer next = load(from.position + (long) takenOfChunk * SAMPLE_BYTES, samples);
      takenOfChunk += samples;
      if (takenOfChunk == from.samples) {
        chunk++;
        takenOfChunk = 0;
      }
      return next;
    }
  }
}
