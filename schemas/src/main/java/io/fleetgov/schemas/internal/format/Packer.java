package io.fleetgov.schemas.internal.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import org.apache.avro.io.BinaryData;

/** Writes values one after another, each as Avro would, for an {@link Unpacker} to read. */
public final class Packer {
  /** The most that one number takes. */
  private static final int NUMBER_BYTES = 10;

  private byte[] bytes = new byte[1 << 10];
  private int size;

  public Packer whole(long value) {
    makeRoom(NUMBER_BYTES);
    size += BinaryData.encodeLong(value, bytes, size);
    return this;
  }

  public Packer real(double value) {
    makeRoom(NUMBER_BYTES);
    size += BinaryData.encodeDouble(value, bytes, size);
    return this;
  }

  public Packer truth(boolean value) {
    return whole(value ? 1 : 0);
  }

  public Packer text(String value) {
    byte[] encoded = value.getBytes(UTF_8);
    whole(encoded.length).makeRoom(encoded.length);
    System.arraycopy(encoded, 0, bytes, size, encoded.length);
    size += encoded.length;
    return this;
  }

  public byte[] toBytes() {
    return Arrays.copyOf(bytes, size);
  }

  private void makeRoom(int more) {
    if (size + more > bytes.length) {
      bytes = Arrays.copyOf(bytes, 2 * (size + more));
    }
  }
}
