package io.fleetgov.logs.internal.mdf;

import io.fleetgov.core.internal.Text;
import java.nio.ByteBuffer;
import java.util.function.DoubleUnaryOperator;

/** Where a channel lies in its group's records, and how it is stored there. */
final class Field {
  private static final int TYPE_MASTER = 2;
  private static final int TYPE_VIRTUAL_MASTER = 3;
  private static final int TYPE_VIRTUAL = 6;
  private static final int SYNC_TIME = 1;
  private static final int FIRST_SIGNED = 2;
  private static final int FIRST_FLOAT = 4;
  private static final int LAST_NUMERIC = 5;
  private static final int FLAG_ALL_INVALID = 1;
  private static final int FLAG_INVALIDATION_BIT = 2;

  final String name;
  final long composition;
  private final Blocks blocks;
  private final long conversion;
  private final long unit;
  private final int type;
  private final int sync;
  private final int dataType;
  private final int bitOffset;
  private final int byteOffset;
  private final int bits;
  private final int flags;
  private final int invalidationBit;

  /** A channel's physical value in a record, or NaN if it is not valid. */
  interface Reader {
    double read(byte[] record, long recordIndex);
  }

  Field(Blocks blocks, Block channel) {
    this.blocks = blocks;
    composition = channel.link(1);
    name = blocks.text(channel.link(2));
    conversion = channel.link(4);
    unit = channel.link(6);
    ByteBuffer data = blocks.data(channel, 20);
    type = data.get();
    sync = data.get();
    dataType = Byte.toUnsignedInt(data.get());
    bitOffset = Byte.toUnsignedInt(data.get());
    byteOffset = data.getInt();
    bits = data.getInt();
    flags = data.getInt();
    invalidationBit = data.getInt();
  }

  boolean isMaster() {
    return type == TYPE_MASTER || type == TYPE_VIRTUAL_MASTER;
  }

  /** Other masters count an angle, a distance or the records. */
  boolean isTime() {
    return isMaster() && sync == SYNC_TIME;
  }

  /** Whether it is one number a record, unlike a text, an array or a structure. */
  boolean isNumber() {
    return (type == 0 || isMaster() || isVirtual()) && dataType <= LAST_NUMERIC && composition == 0;
  }

  /** The channel's own, or else its conversion's. */
  String unit() {
    return blocks.text(unit != 0 || conversion == 0 ? unit : blocks.at(conversion, "CC").link(1));
  }

  /** For records of so many bytes of values, followed by so many of invalidation bits. */
  Reader reader(int valueBytes, int invalidationBytes) {
    boolean isFloat = dataType >= FIRST_FLOAT;
    boolean marked = (flags & FLAG_INVALIDATION_BIT) != 0 && invalidationBytes > 0;
    if (marked && (invalidationBit < 0 || invalidationBit / 8 >= invalidationBytes)) {
      throw blocks.damaged("the validity of " + Text.quote(name) + " lies outside its record");
    } else if (!isVirtual()
        && (bitOffset > 7
            || bits < 1
            || bits > Long.SIZE
            || byteOffset < 0
            || byteOffset > valueBytes - bytes())) {
      throw blocks.damaged(Text.quote(name) + " lies outside its record");
    } else if (!isVirtual() && isFloat && bits != Float.SIZE && bits != Double.SIZE) {
      throw blocks.refusal(
          Text.quote(name) + " is a float of " + bits + " bits; save it with 32 or 64");
    }
    DoubleUnaryOperator physical = new Conversion(blocks, name, !isFloat).at(conversion);
    return (record, index) -> {
      double stored = isVirtual() ? (double) index : stored(record);
      boolean invalid =
          (flags & FLAG_ALL_INVALID) != 0
              || (marked
                  && (record[valueBytes + invalidationBit / 8] >> invalidationBit % 8 & 1) != 0);
      return invalid || Double.isNaN(stored) ? Double.NaN : physical.applyAsDouble(stored);
    };
  }

  private boolean isVirtual() {
    return type == TYPE_VIRTUAL_MASTER || type == TYPE_VIRTUAL;
  }

  private int bytes() {
    return (bitOffset + bits + 7) / 8;
  }

  private double stored(byte[] record) {
    boolean bigEndian = dataType % 2 == 1;
    int count = bytes();
    long word = 0;
    for (int i = 0; i < count; i++) {
      long part = record[byteOffset + (bigEndian ? count - 1 - i : i)] & 0xFF;
      word |= i == 0 ? part >>> bitOffset : part << (8 * i - bitOffset);
    }
    word <<= Long.SIZE - bits;
    if (dataType >= FIRST_FLOAT) {
      return bits == Float.SIZE
          ? Float.intBitsToFloat((int) (word >>> Float.SIZE))
          : Double.longBitsToDouble(word);
    } else if (dataType >= FIRST_SIGNED) {
      return (double) (word >> (Long.SIZE - bits));
    }
    word >>>= Long.SIZE - bits;
    // A bus sets every bit of a signal that is not available.
    if (bits >= Byte.SIZE && !isMaster() && Long.bitCount(word) == bits) {
      return Double.NaN;
    }
    return word >= 0 ? (double) word : 2.0 * (double) (word >>> 1);
  }
}
