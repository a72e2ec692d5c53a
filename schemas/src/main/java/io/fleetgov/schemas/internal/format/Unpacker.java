package io.fleetgov.schemas.internal.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.fleetgov.schemas.UnreadableRecordException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * Reads what a {@link Packer} wrote. Every method throws {@link UnreadableRecordException} where
 * the bytes do not fit, and none allocates more than they could hold.
 */
public final class Unpacker {
  private final ByteBuffer bytes;

  public Unpacker(byte[] packed) {
    bytes = ByteBuffer.wrap(packed).order(ByteOrder.LITTLE_ENDIAN);
  }

  public long whole() {
    long zigzag = 0;
    for (int shift = 0; shift < Long.SIZE; shift += 7) {
      require(bytes.hasRemaining());
      byte next = bytes.get();
      zigzag |= (next & 0x7FL) << shift;
      if (next >= 0) {
        return (zigzag >>> 1) ^ -(zigzag & 1);
      }
    }
    throw damaged();
  }

  /** A whole number from 0 to just below a bound. */
  public int index(int bound) {
    long value = whole();
    require(value >= 0 && value < bound);
    return (int) value;
  }

  /** The number of items that follow. */
  public int count() {
    return index(bytes.remaining());
  }

  public double real() {
    require(bytes.remaining() >= Double.BYTES);
    return bytes.getDouble();
  }

  public boolean truth() {
    return index(2) == 1;
  }

  public String text() {
    int length = count();
    require(length <= bytes.remaining());
    byte[] encoded = new byte[length];
    bytes.get(encoded);
    return new String(encoded, UTF_8);
  }

  public void requireEnd() {
    require(!bytes.hasRemaining());
  }

  public void require(boolean sound) {
    if (!sound) {
      throw damaged();
    }
  }

  private UnreadableRecordException damaged() {
    return new UnreadableRecordException("the value is damaged at byte " + bytes.position());
  }
}
