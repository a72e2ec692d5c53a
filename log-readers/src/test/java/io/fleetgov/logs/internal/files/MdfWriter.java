package io.fleetgov.logs.internal.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.zip.DeflaterOutputStream;

/** Writes MDF 4.10 files, in each of the ways that the standard allows data to be stored. */
@SuppressWarnings("ByteBufferBackingArray") // Each buffer wraps a whole array.
final class MdfWriter {
  enum Storage {
    PLAIN,
    DEFLATED,
    TRANSPOSED,
    LISTED,
    LISTED_TRANSPOSED,
    UNSORTED,
    UNFINALISED
  }

  static final int UNSIGNED = 0;
  static final int SIGNED = 2;
  static final int FLOAT = 4;

  /** Added to one of the types above. */
  static final int BIG_ENDIAN = 1;

  /** {@code references} are texts, or conversions. */
  record Rule(int type, List<Double> parameters, List<Object> references) {
    static Rule of(int type, double... parameters) {
      return new Rule(type, Arrays.stream(parameters).boxed().toList(), List.of());
    }

    Rule with(Object... references) {
      return new Rule(type, parameters, List.of(references));
    }
  }

  /** A stored value of NaN is written as 0, and marked invalid. */
  record Channel(
      String name,
      String unit,
      int type,
      int bitOffset,
      int bits,
      Rule rule,
      IntToDoubleFunction stored) {
    static Channel of(String name, String unit, IntToDoubleFunction values) {
      return new Channel(name, unit, FLOAT, 0, 64, null, values);
    }

    int bytes() {
      return (bitOffset + bits + 7) / 8;
    }
  }

  /** Its first channel is the master. */
  record Group(int records, List<Channel> channels) {
    int valueBytes() {
      return channels.stream().mapToInt(Channel::bytes).sum();
    }

    int invalidationBytes() {
      return (channels.size() + 7) / 8;
    }
  }

  private static final int HEADER_BLOCK = 64;
  private static final int LISTED_BYTES = 100;

  private final ByteArrayOutputStream out = new ByteArrayOutputStream();
  private final Storage storage;

  private MdfWriter(Storage storage) {
    this.storage = storage;
  }

  static byte[] write(Storage storage, List<Group> groups) throws IOException {
    MdfWriter writer = new MdfWriter(storage);
    boolean open = storage == Storage.UNFINALISED;
    writer.out.writeBytes(
        buffer(HEADER_BLOCK)
            .put(((open ? "UnFinMF " : "MDF     ") + "4.10    ").getBytes(UTF_8))
            .putShort(28, (short) 410)
            .putShort(60, (short) (open ? 5 : 0))
            .array());
    writer.block("HD", new byte[32], 0, 0, 0, 0, 0, 0);
    long first = 0;
    if (open || storage == Storage.UNSORTED) {
      first = writer.unsorted(groups);
    } else {
      for (int i = groups.size() - 1; i >= 0; i--) {
        Group group = groups.get(i);
        first =
            writer.block(
                "DG", new byte[8], first, writer.describe(group, 0, 0), writer.data(group), 0);
      }
    }
    byte[] bytes = writer.out.toByteArray();
    wrap(bytes).putLong(HEADER_BLOCK + 24, first);
    return bytes;
  }

  static ByteBuffer wrap(byte[] bytes) {
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }

  /** The data come last, as a logger appends them. */
  private long unsorted(List<Group> groups) {
    ByteArrayOutputStream records = new ByteArrayOutputStream();
    long first = 0;
    for (int i = groups.size() - 1; i >= 0; i--) {
      first = describe(groups.get(i), i + 1, first);
    }
    for (int row = 0; row < groups.stream().mapToInt(Group::records).max().orElseThrow(); row++) {
      for (int i = 0; i < groups.size(); i++) {
        if (row < groups.get(i).records) {
          records.write(i + 1);
          records.writeBytes(record(groups.get(i), row));
        }
      }
    }
    out.writeBytes(new byte[-out.size() & 7]);
    long position = block("DG", new byte[] {1, 0, 0, 0, 0, 0, 0, 0}, 0, first, out.size() + 64L, 0);
    block("DT", storage == Storage.UNFINALISED ? new byte[0] : records.toByteArray());
    out.writeBytes(storage == Storage.UNFINALISED ? records.toByteArray() : new byte[0]);
    return position;
  }

  private long describe(Group group, int id, long nextGroup) {
    long next = 0;
    int offset = group.valueBytes();
    for (int i = group.channels.size() - 1; i >= 0; i--) {
      Channel channel = group.channels.get(i);
      offset -= channel.bytes();
      ByteBuffer data =
          buffer(72)
              .put((byte) (i == 0 ? 2 : 0))
              .put((byte) (i > 0 ? 0 : channel.unit.equals("m") ? 3 : 1));
      data.put((byte) channel.type)
          .put((byte) channel.bitOffset)
          .putInt(offset)
          .putInt(channel.bits)
          .putInt(2)
          .putInt(i);
      next =
          block(
              "CN",
              data.array(),
              next,
              0,
              text(channel.name),
              0,
              reference(channel.rule),
              0,
              text(channel.unit),
              0);
    }
    ByteBuffer data =
        buffer(32).putLong(id).putLong(storage == Storage.UNFINALISED ? 0 : group.records);
    data.putInt(24, group.valueBytes()).putInt(28, group.invalidationBytes());
    return block("CG", data.array(), nextGroup, next, 0, 0, 0, 0);
  }

  private long reference(Object target) {
    if (!(target instanceof Rule rule)) {
      return target == null ? 0 : text((String) target);
    }
    ByteBuffer data = buffer(24 + 8 * rule.parameters.size()).put((byte) rule.type);
    data.putShort(4, (short) rule.references.size())
        .putShort(6, (short) rule.parameters.size())
        .position(24);
    rule.parameters.forEach(data::putDouble);
    return block(
        "CC",
        data.array(),
        LongStream.concat(
                LongStream.of(0, 0, 0, 0), rule.references.stream().mapToLong(this::reference))
            .toArray());
  }

  private long data(Group group) throws IOException {
    ByteArrayOutputStream records = new ByteArrayOutputStream();
    IntStream.range(0, group.records).forEach(row -> records.writeBytes(record(group, row)));
    byte[] bytes = records.toByteArray();
    int width = group.valueBytes() + group.invalidationBytes();
    if (storage != Storage.LISTED && storage != Storage.LISTED_TRANSPOSED) {
      return fragment(bytes, width);
    }
    // Fragments end within records, and each list has two of them.
    long list = 0;
    for (int start = (bytes.length - 1) / (2 * LISTED_BYTES) * 2 * LISTED_BYTES;
        start >= 0;
        start -= 2 * LISTED_BYTES) {
      int middle = Math.min(bytes.length, start + LISTED_BYTES);
      long first = fragment(Arrays.copyOfRange(bytes, start, middle), width);
      long second =
          fragment(
              Arrays.copyOfRange(bytes, middle, Math.min(bytes.length, middle + LISTED_BYTES)),
              width);
      list =
          block(
              "DL",
              buffer(16).put((byte) 1).putInt(4, 2).putLong(8, LISTED_BYTES).array(),
              list,
              first,
              second);
    }
    return storage == Storage.LISTED ? list : block("HL", buffer(8).put(2, (byte) 1).array(), list);
  }

  private long fragment(byte[] bytes, int width) throws IOException {
    if (storage == Storage.PLAIN || storage == Storage.LISTED) {
      return block("DT", bytes);
    }
    boolean transposed = storage != Storage.DEFLATED;
    byte[] ordered = bytes.clone();
    int rows = bytes.length / width;
    for (int i = 0; transposed && i < rows * width; i++) {
      ordered[i % width * rows + i / width] = bytes[i];
    }
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream deflater = new DeflaterOutputStream(packed)) {
      deflater.write(ordered);
    }
    ByteBuffer data =
        buffer(24 + packed.size())
            .put("DT".getBytes(UTF_8))
            .putShort((short) (transposed ? 1 : 0))
            .putInt(width);
    return block(
        "DZ", data.putLong(bytes.length).putLong(packed.size()).put(packed.toByteArray()).array());
  }

  private static byte[] record(Group group, int row) {
    byte[] record = new byte[group.valueBytes() + group.invalidationBytes()];
    int offset = 0;
    for (int i = 0; i < group.channels.size(); i++) {
      Channel channel = group.channels.get(i);
      double value = channel.stored.applyAsDouble(row);
      if (Double.isNaN(value)) {
        record[group.valueBytes() + i / 8] |= (byte) (1 << i % 8);
        value = 0;
      }
      long word =
          channel.type < FLOAT
              ? (long) value
              : channel.bits == 32
                  ? Float.floatToIntBits((float) value)
                  : Double.doubleToLongBits(value);
      for (int bit = 0; bit < 8 * channel.bytes(); bit++) {
        int place = bit - channel.bitOffset;
        // The bits around a channel are other channels', and so are set.
        long set = place < 0 || place >= channel.bits ? 1 : word >>> place & 1;
        record[
                offset
                    + (channel.type % 2 == BIG_ENDIAN ? channel.bytes() - 1 - bit / 8 : bit / 8)] |=
            (byte) (set << bit % 8);
      }
      offset += channel.bytes();
    }
    return record;
  }

  private long text(String text) {
    return block("TX", (text + "\0").getBytes(UTF_8));
  }

  private long block(String kind, byte[] data, long... links) {
    out.writeBytes(new byte[-out.size() & 7]);
    long position = out.size();
    ByteBuffer head = buffer(24 + 8 * links.length).put(("##" + kind).getBytes(UTF_8)).putInt(0);
    head.putLong((long) head.capacity() + data.length).putLong(links.length);
    Arrays.stream(links).forEach(head::putLong);
    out.writeBytes(head.array());
    out.writeBytes(data);
    return position;
  }

  private static ByteBuffer buffer(int bytes) {
    return wrap(new byte[bytes]);
  }
}
