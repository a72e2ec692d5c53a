package io.fleetgov.logs.internal.mdf;

import io.fleetgov.core.internal.Text;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.Set;
import java.util.zip.InflaterInputStream;

/** A data group's bytes, out of plain, deflated and listed blocks, a little at a time. */
final class DataStream {
  private static final int PLAIN_READ_BYTES = 1 << 18;

  /** The standard allows 4 MiB. */
  private static final int MAX_BLOCK_BYTES = 32 << 20;

  private static final long MAX_UNPACKED_BYTES = 32L << 30;
  private static final int PACKED_HEAD_BYTES = 24;

  private final Blocks blocks;
  private final boolean openEnded;
  private final Deque<Long> listed = new ArrayDeque<>();
  private final Set<Long> lists = new HashSet<>();
  private long nextList;
  private long plainStart;
  private long plainLeft;
  private long storedBytes;
  private long unpackedBytes;
  private ByteBuffer buffer = ByteBuffer.allocate(0);

  /** If {@code openEnded}, the logger stopped before it could note its last block's length. */
  DataStream(Blocks blocks, long first, boolean openEnded) {
    this.blocks = blocks;
    this.openEnded = openEnded;
    if (first == 0) {
      return;
    }
    Block block = blocks.at(first, "DT", "DV", "DZ", "DL", "HL", "LD");
    switch (block.kind()) {
      case "LD" -> throw blocks.refusal(MdfFile.BY_COLUMNS);
      case "HL" -> nextList = block.link(0);
      case "DL" -> nextList = first;
      default -> listed.add(first);
    }
  }

  /** Fills an array from its start. False if the data end first. */
  boolean read(byte[] into, int count) {
    for (int done = 0; done < count; ) {
      if (!buffer.hasRemaining() && !refill()) {
        return false;
      }
      int part = Math.min(count - done, buffer.remaining());
      buffer.get(into, done, part);
      done += part;
    }
    return true;
  }

  boolean skip(long count) {
    for (long left = count; left > 0; ) {
      if (!buffer.hasRemaining() && !refill()) {
        return false;
      }
      int part = (int) Math.min(left, buffer.remaining());
      buffer.position(buffer.position() + part);
      left -= part;
    }
    return true;
  }

  /** Of the whole file. */
  double shareRead() {
    return (double) (storedBytes - plainLeft) / blocks.fileBytes;
  }

  private boolean refill() {
    while (!buffer.hasRemaining()) {
      if (plainLeft > 0) {
        buffer = blocks.bytes(plainStart, (int) Math.min(plainLeft, PLAIN_READ_BYTES));
        plainStart += buffer.remaining();
        plainLeft -= buffer.remaining();
      } else if (!listed.isEmpty()) {
        enter(blocks.at(listed.remove(), "DT", "DV", "DZ"));
      } else if (nextList == 0) {
        return false;
      } else if (lists.add(nextList)) {
        Block list = blocks.at(nextList, "DL");
        claim(list.position(), list.start() - list.position());
        list.links().stream().skip(1).filter(link -> link != 0).forEach(listed::add);
        nextList = list.link(0);
      } else {
        throw blocks.damaged("its lists of data run in a loop");
      }
    }
    return true;
  }

  private void enter(Block block) {
    boolean packed = block.kind().equals("DZ");
    long size =
        openEnded && !packed && listed.isEmpty() && nextList == 0
            ? blocks.nextChainedAfter(block.position()) - block.start()
            : block.size();
    blocks.requireInFile(block.start(), size);
    claim(block.position(), Blocks.HEAD_BYTES + size);
    if (packed) {
      buffer = ByteBuffer.wrap(unpack(block));
    } else {
      plainStart = block.start();
      plainLeft = size;
    }
  }

  /** A block that is listed again and again would make a small file endless. */
  private void claim(long position, long bytes) {
    storedBytes += bytes;
    if (storedBytes > blocks.fileBytes) {
      throw blocks.damaged("its data overlap at byte " + position);
    }
  }

  private byte[] unpack(Block block) {
    ByteBuffer head = blocks.data(block, PACKED_HEAD_BYTES);
    int method = head.get(2);
    long size = head.getLong(8);
    long packedSize = head.getLong(16);
    if (method != 0 && method != 1) {
      throw blocks.refusal(
          "its data are packed by another method than deflate; save it as MDF 4.1");
    } else if (size < 0 || packedSize < 0 || packedSize > block.size() - PACKED_HEAD_BYTES) {
      throw blocks.damaged("the block at byte " + block.position() + " has an impossible length");
    }
    unpackedBytes += size;
    if (Math.max(size, packedSize) > MAX_BLOCK_BYTES || unpackedBytes > MAX_UNPACKED_BYTES) {
      throw blocks.refusal(
          Text.format(
              "a packed block may hold %d MiB, and a group %d GiB; save it with no compression",
              MAX_BLOCK_BYTES >> 20, MAX_UNPACKED_BYTES >> 30));
    }
    byte[] packed = blocks.bytes(block.start() + PACKED_HEAD_BYTES, (int) packedSize).array();
    try (InputStream in = new InflaterInputStream(new ByteArrayInputStream(packed))) {
      byte[] bytes = new byte[(int) size];
      // Reading past the end has the checksum checked.
      if (in.readNBytes(bytes, 0, bytes.length) != size || in.read() >= 0) {
        throw new EOFException();
      }
      return method == 1 ? byRows(bytes, head.getInt(4)) : bytes;
    } catch (IOException e) {
      throw blocks.damaged("the block at byte " + block.position() + " cannot be unpacked");
    }
  }

  /** Undoes a transposition. The bytes after the last whole row were left where they stood. */
  private byte[] byRows(byte[] byColumns, int columns) {
    if (columns < 1) {
      throw blocks.damaged("a transposed block has no width");
    }
    int rows = byColumns.length / columns;
    byte[] bytes = byColumns.clone();
    for (int row = 0; row < rows; row++) {
      for (int column = 0; column < columns; column++) {
        bytes[row * columns + column] = byColumns[column * rows + row];
      }
    }
    return bytes;
  }
}
