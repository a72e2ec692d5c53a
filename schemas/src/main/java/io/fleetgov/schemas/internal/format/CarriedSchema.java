package io.fleetgov.schemas.internal.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.fleetgov.schemas.UnreadableRecordException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.apache.avro.specific.SpecificRecord;

/**
 * A writer's schema after the end of its record, for readers that are older than that schema. It is
 * the canonical form in UTF-8, its length in 4 bytes, and its fingerprint in 8, both little-endian.
 */
public final class CarriedSchema {
  /** The marker, then the schema's fingerprint. */
  public static final int HEADER_BYTES = 10;

  private static final int FINGERPRINT_AT = HEADER_BYTES - Long.BYTES;
  private static final int FOOT_BYTES = Integer.BYTES + Long.BYTES;
  private static final int MAX_TEXT_BYTES = 64 << 10;

  private CarriedSchema() {}

  /** What follows a record of this schema. */
  public static byte[] trailerOf(Schema schema) {
    byte[] text = SchemaNormalization.toParsingForm(schema).getBytes(UTF_8);
    return littleEndian(new byte[text.length + FOOT_BYTES])
        .put(text)
        .putInt(text.length)
        .putLong(SchemaNormalization.parsingFingerprint64(schema))
        .array();
  }

  /** The fingerprint in a value's header. */
  public static long fingerprint(byte[] value) {
    return littleEndian(value).getLong(FINGERPRINT_AT);
  }

  /** Where a value's record ends: before its schema, or with the value if it carries none. */
  public static int recordEnd(byte[] value) {
    int foot = value.length - FOOT_BYTES;
    if (foot < HEADER_BYTES
        || littleEndian(value).getLong(foot + Integer.BYTES) != fingerprint(value)) {
      return value.length;
    }
    int length = littleEndian(value).getInt(foot);
    return length > 0 && length <= Math.min(MAX_TEXT_BYTES, foot - HEADER_BYTES)
        ? foot - length
        : value.length;
  }

  /**
   * Reads by the schema that a value carries.
   *
   * @throws UnreadableRecordException if there is none, or the reader's cannot read it
   */
  public static <T extends SpecificRecord> RecordReader<T> readerOf(byte[] value, Schema reader) {
    int start = recordEnd(value);
    if (start == value.length) {
      throw new UnreadableRecordException("the value's schema is no known " + reader.getName());
    }
    Schema written;
    try {
      written =
          new Schema.Parser()
              .parse(new String(value, start, value.length - FOOT_BYTES - start, UTF_8));
    } catch (RuntimeException e) {
      throw new UnreadableRecordException("the schema that the value carries is damaged", e);
    }
    RecordReader<T> checked =
        RecordReader.ofForeign(written, reader, "the schema that the value carries");
    if (SchemaNormalization.parsingFingerprint64(written) != fingerprint(value)) {
      throw new UnreadableRecordException(
          "the schema that the value carries is not that of its header");
    } else if (!written.getFullName().equals(reader.getFullName())) {
      throw new UnreadableRecordException(
          "the schema that the value carries cannot be read as a " + reader.getName());
    }
    return checked;
  }

  private static ByteBuffer littleEndian(byte[] bytes) {
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }
}
