package io.fleetgov.fleet.internal.release;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.util.Arrays;

/** Builds the little-endian bytes of a {@link ReleasePackage}. */
final class PackageBytes {
  private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();

  PackageBytes whole(long value, int size) {
    for (int i = 0; i < size; i++) {
      bytes.write((int) (value >>> (Byte.SIZE * i)));
    }
    return this;
  }

  PackageBytes numbers(double[] values) {
    whole(values.length, Short.BYTES);
    Arrays.stream(values).forEach(value -> whole(Double.doubleToLongBits(value), Long.BYTES));
    return this;
  }

  PackageBytes text(String value) {
    byte[] encoded = value.getBytes(UTF_8);
    return whole(encoded.length, Short.BYTES).raw(encoded);
  }

  PackageBytes section(int type, PackageBytes content) {
    return whole(type, Short.BYTES).sized(content);
  }

  PackageBytes sized(PackageBytes content) {
    return whole(content.bytes.size(), Integer.BYTES).raw(content.toBytes());
  }

  PackageBytes raw(byte[] content) {
    bytes.writeBytes(content);
    return this;
  }

  byte[] toBytes() {
    return bytes.toByteArray();
  }
}
