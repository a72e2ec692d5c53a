package io.fleetgov.logs.internal.mdf;

import io.fleetgov.core.internal.Text;
import io.fleetgov.logs.internal.signals.Sample;
import io.fleetgov.logs.internal.signals.Series;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Channels that are stored in one kind of record, and so share their times. */
public final class ChannelGroup {
  private static final int FLAG_VARIABLE_LENGTH = 1;
  private static final int FLAG_REMOTE_MASTER = 8;
  private static final int MAX_RECORD_BYTES = 1 << 24;
  private static final int MAX_DEPTH = 8;
  private static final Pattern FRAME =
      Pattern.compile("(CAN|LIN|FLX|ETH)_\\w*(Frame|Frame\\..*|\\.BusChannel)");

  final List<Field> fields = new ArrayList<>();

  /** Often that of a bus message, or "". */
  public final String name;

  private final Blocks blocks;
  private final Storage storage;
  private final long recordId;
  private final long records;
  private final int flags;
  private final int valueBytes;
  private final int invalidationBytes;

  /**
   * A data group. In an unsorted one, the records of several groups take turns, each after its id.
   *
   * @param unfinished the steps that the logger did not get to, as the file's head flags them
   */
  record Storage(long data, int idBytes, int unfinished, Map<Long, ChannelGroup> groupsById) {
    boolean hasCounts() {
      return (unfinished & 1) == 0;
    }

    boolean isOpenEnded() {
      return (unfinished & 4) != 0;
    }
  }

  ChannelGroup(Blocks blocks, Block block, Storage storage) {
    this.blocks = blocks;
    this.storage = storage;
    ByteBuffer data = blocks.data(block, 32);
    recordId = data.getLong(0);
    records = data.getLong(8);
    flags = data.getChar(16);
    valueBytes = data.getInt(24);
    invalidationBytes = data.getInt(28);
    name = blocks.text(block.link(2));
    if ((flags & FLAG_REMOTE_MASTER) != 0) {
      throw blocks.refusal(MdfFile.BY_COLUMNS);
    } else if (storage.groupsById.put(storage.idBytes == 0 ? 0 : recordId, this) != null) {
      throw blocks.damaged("two groups' records cannot be told apart");
    } else if (!isOfVariableLength()) {
      if (valueBytes < 0 || invalidationBytes < 0 || recordBytes() > MAX_RECORD_BYTES) {
        throw blocks.damaged("a group's records have an impossible length");
      }
      addFields(block.link(1), 0);
    }
  }

  /** The unit of its times as written, which is nearly always "s" or "". */
  public String timeUnit() {
    return time().orElseThrow().unit();
  }

  /** One pass over its records. Times and values are in the file's own units. */
  public Series.Cursor open(List<Channel> channels) {
    return new Records(channels);
  }

  Optional<Field> time() {
    return fields.stream().filter(field -> field.isTime() && field.isNumber()).findFirst();
  }

  boolean isEmpty() {
    return recordBytes() == 0 || storage.data == 0 || (records == 0 && storage.hasCounts());
  }

  boolean holdsBusFrames() {
    return fields.stream().anyMatch(field -> FRAME.matcher(field.name).matches());
  }

  private boolean isOfVariableLength() {
    return (flags & FLAG_VARIABLE_LENGTH) != 0;
  }

  private long recordBytes() {
    return (long) valueBytes + invalidationBytes;
  }

  /** A structure's members are channels like any other. An array's are not read. */
  private void addFields(long first, int depth) {
    blocks.forEachInChain(
        first,
        "CN",
        channel -> {
          Field field = new Field(blocks, channel);
          fields.add(field);
          if (field.composition != 0
              && depth < MAX_DEPTH
              && blocks
                  .at(field.composition, "CN", "CA", "DS", "CL", "CV", "CU")
                  .kind()
                  .equals("CN")) {
            addFields(field.composition, depth + 1);
          }
        });
  }

  private final class Records implements Series.Cursor {
    private final DataStream data = new DataStream(blocks, storage.data, storage.isOpenEnded());
    private final Field.Reader time = time().orElseThrow().reader(valueBytes, invalidationBytes);
    private final List<Field.Reader> readers;
    private final byte[] record = new byte[(int) Math.max(Long.BYTES, recordBytes())];
    private long index;

    Records(List<Channel> channels) {
      readers =
          channels.stream()
              .map(channel -> channel.field.reader(valueBytes, invalidationBytes))
              .toList();
    }

    @Override
    public @Nullable Sample next() {
      boolean found = findOwn() && data.read(record, (int) recordBytes());
      if (storage.hasCounts() && found == (index == records)) {
        throw blocks.damaged(
            Text.format(
                "a group has %s records than the %d that it counts",
                found ? "more" : "fewer", records));
      } else if (!found) {
        return null;
      }
      double[] values = new double[readers.size()];
      for (int i = 0; i < values.length; i++) {
        values[i] = readers.get(i).read(record, index);
      }
      double timeS = time.read(record, index);
      return new Sample(++index, timeS, values);
    }

    @Override
    public double share() {
      return storage.hasCounts() ? (double) index / records : data.shareRead();
    }

    /** Passes over the records of other groups. */
    private boolean findOwn() {
      while (storage.idBytes > 0) {
        if (!data.read(record, storage.idBytes)) {
          return false;
        }
        long id = unsigned(storage.idBytes);
        ChannelGroup group = storage.groupsById.get(id);
        if (id == recordId) {
          break;
        } else if (group == null && id == 0 && storage.isOpenEnded()) {
          // A logger may set room aside, and fill it with zeros.
          return false;
        } else if (group == null) {
          throw blocks.damaged("a record belongs to no group");
        } else if (!(group.isOfVariableLength()
            ? data.read(record, Integer.BYTES) && data.skip(unsigned(Integer.BYTES))
            : data.skip(group.recordBytes()))) {
          return false;
        }
      }
      return true;
    }

    private long unsigned(int bytes) {
      long number = 0;
      for (int i = 0; i < bytes; i++) {
        number |= (record[i] & 0xFFL) << (8 * i);
      }
      return number;
    }
  }
}
