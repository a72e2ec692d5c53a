package io.fleetgov.logs.internal.columnar;

import io.fleetgov.schemas.internal.BadInputException;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.zip.InflaterInputStream;
import org.apache.commons.io.input.BoundedInputStream;

/**
 * Checks that every part of a MATLAB file fits within the part that holds it. The library takes
 * each size on trust, and sets that much memory aside.
 */
final class MatSizes {
  static final long MAX_UNPACKED_BYTES = 256L << 20;

  private static final int HEAD_BYTES = 128;
  private static final int TAG_BYTES = 8;
  private static final int INT32 = 5;
  private static final int MATRIX = 14;
  private static final int COMPRESSED = 15;
  private static final int MAX_DEPTH = 16;
  private static final int MAX_ARRAYS = 200_000;
  private static final int MAX_DIMENSIONS = 32;

  private final String name;
  private final ByteOrder order;
  private long unpackedBytes;
  private int arrays;

  private MatSizes(String name, ByteOrder order) {
    this.name = name;
    this.order = order;
  }

  static void check(String name, InputStream in) throws IOException {
    byte[] head = in.readNBytes(HEAD_BYTES);
    MatSizes sizes =
        new MatSizes(
            name, head[HEAD_BYTES - 1] == 'I' ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    for (byte[] tag = in.readNBytes(TAG_BYTES); tag.length > 0; tag = in.readNBytes(TAG_BYTES)) {
      ByteBuffer typeAndSize = ByteBuffer.wrap(tag).order(sizes.order);
      long size = Integer.toUnsignedLong(typeAndSize.getInt(4));
      if (typeAndSize.getInt(0) == COMPRESSED) {
        sizes.variable(
            BoundedInputStream.builder()
                .setInputStream(in)
                .setMaxCount(size)
                .setPropagateClose(false)
                .get());
      } else {
        sizes.array(in, sizes.counted(size), 0);
      }
    }
  }

  private void variable(InputStream packed) throws IOException {
    try (InputStream in = new BufferedInputStream(new InflaterInputStream(packed))) {
      array(in, counted(Integer.toUnsignedLong(read(in, TAG_BYTES).getInt(4))), 0);
      // Reading past the end has the checksum checked.
      if (in.readNBytes(TAG_BYTES).length == TAG_BYTES) {
        throw new IOException("a variable is longer than it says");
      }
      packed.transferTo(OutputStream.nullOutputStream());
    }
  }

  private long counted(long size) {
    unpackedBytes += size;
    if (unpackedBytes > MAX_UNPACKED_BYTES) {
      throw tooLarge((MAX_UNPACKED_BYTES >> 20) + " MiB unpacked");
    }
    return size;
  }

  private void array(InputStream in, long size, int depth) throws IOException {
    if (depth > MAX_DEPTH || ++arrays > MAX_ARRAYS) {
      throw tooLarge(MAX_ARRAYS + " arrays, " + MAX_DEPTH + " deep");
    }
    boolean container = false;
    for (long left = size, part = 0; left > 0; part++) {
      ByteBuffer tag = read(in, TAG_BYTES);
      // A part of up to four bytes stands within its tag.
      boolean small = tag.getInt(0) >>> 16 != 0;
      long bytes = small ? 0 : Integer.toUnsignedLong(tag.getInt(4));
      long padded = (bytes + 7) / 8 * 8;
      left -= TAG_BYTES + padded;
      if (left < 0 || tag.getInt(0) >>> 16 > Integer.BYTES) {
        throw new IOException("a part is larger than its variable");
      } else if (tag.getInt(0) == MATRIX) {
        array(in, bytes, depth + 1);
        in.skipNBytes(padded - bytes);
      } else if (part == 0 && padded == TAG_BYTES) {
        // Classes 1 to 4 are cells, structs, objects and characters.
        container = (read(in, TAG_BYTES).getInt(0) & 0xFF) <= 4;
      } else if (part == 1 && container && tag.getInt(0) == INT32 && bytes <= 4 * MAX_DIMENSIONS) {
        requireRoom(read(in, (int) padded).limit((int) bytes), size);
      } else {
        in.skipNBytes(padded);
      }
    }
  }

  private static void requireRoom(ByteBuffer dimensions, long size) throws IOException {
    double elements = 1;
    while (dimensions.hasRemaining()) {
      elements *= (double) Integer.toUnsignedLong(dimensions.getInt());
    }
    if (elements > size) {
      throw new IOException("an array claims more elements than it has bytes");
    }
  }

  private ByteBuffer read(InputStream in, int count) throws IOException {
    byte[] bytes = in.readNBytes(count);
    if (bytes.length < count) {
      throw new EOFException("it ends within a variable");
    }
    return ByteBuffer.wrap(bytes).order(order);
  }

  private BadInputException tooLarge(String limit) {
    return new BadInputException(
        name
            + ": a MATLAB file may hold "
            + limit
            + "; save only the signals that are needed, or use parquetwrite");
  }
}
