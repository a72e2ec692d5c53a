package io.fleetgov.producers.internal.link;

import io.fleetgov.avro.TelemetryFrame;
import io.fleetgov.core.internal.Sha256;
import io.fleetgov.core.internal.Text;
import io.fleetgov.schemas.UnreadableRecordException;
import io.fleetgov.schemas.Wire;
import io.fleetgov.schemas.internal.format.FrameLimits;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** One frame on disk, as in the C agent's spool. {@code producers/README.md} has the layout. */
final class SpoolFile {
  static final int HEADER_BYTES = 20;

  /** "FGSP" */
  private static final int MAGIC = 0x50534746;

  private static final int VERSION = 1;
  private static final int SAMPLES_AT = 8;
  private static final int DIGEST_AT = 12;
  private static final Pattern NAME = Pattern.compile("(0\\d{17})\\.frame");

  private SpoolFile() {}

  static String nameOf(long number) {
    return Text.format("%018d.frame", number);
  }

  static OptionalLong numberOf(String name) {
    Matcher parts = NAME.matcher(name);
    return parts.matches() ? OptionalLong.of(Long.parseLong(parts.group(1))) : OptionalLong.empty();
  }

  static byte[] encode(TelemetryFrame frame) {
    byte[] value = Wire.TELEMETRY.encode(frame);
    return littleEndian(new byte[HEADER_BYTES + value.length])
        .putInt(MAGIC)
        .putInt(VERSION)
        .putInt(frame.getTimeS().size())
        .put(digestOf(value))
        .put(value)
        .array();
  }

  static boolean isOfALaterVersion(byte[] header) {
    return hasMagic(header) && littleEndian(header).getInt(Integer.BYTES) > VERSION;
  }

  /** 0 if the header is damaged. */
  static int samplesIn(byte[] header) {
    int samples = hasMagic(header) ? littleEndian(header).getInt(SAMPLES_AT) : 0;
    return samples < 0 || samples > FrameLimits.MAX_SAMPLES ? 0 : samples;
  }

  /** Empty if the file is damaged. */
  static Optional<TelemetryFrame> decode(byte[] file) {
    if (!hasMagic(file)) {
      return Optional.empty();
    }
    byte[] value = Arrays.copyOfRange(file, HEADER_BYTES, file.length);
    try {
      return Arrays.equals(Arrays.copyOfRange(file, DIGEST_AT, HEADER_BYTES), digestOf(value))
          ? Optional.of(Wire.TELEMETRY.decode(value))
          : Optional.empty();
    } catch (UnreadableRecordException e) {
      return Optional.empty();
    }
  }

  private static boolean hasMagic(byte[] file) {
    return file.length >= HEADER_BYTES && littleEndian(file).getInt(0) == MAGIC;
  }

  private static byte[] digestOf(byte[] value) {
    return Arrays.copyOf(Sha256.newDigest().digest(value), HEADER_BYTES - DIGEST_AT);
  }

  private static ByteBuffer littleEndian(byte[] bytes) {
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }
}
