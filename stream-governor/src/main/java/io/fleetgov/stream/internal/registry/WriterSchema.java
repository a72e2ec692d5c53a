package io.fleetgov.stream.internal.registry;

import io.fleetgov.avro.TelemetryFrame;
import io.fleetgov.schemas.UnreadableRecordException;
import io.fleetgov.schemas.Wire;
import io.fleetgov.schemas.internal.UserOption;
import io.fleetgov.schemas.internal.format.RecordReader;
import java.nio.ByteBuffer;
import java.util.OptionalInt;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/**
 * What a registry has answered for one id: a way to read its records, or why there is none.
 *
 * <p>It rides on a record from the consumer to the processor as a header that exists only in
 * memory. So the processor never waits for a registry, and no cache can forget it in between.
 */
public final class WriterSchema implements Header {
  /** A zero, and then the id in four bytes, big-endian. */
  private static final int FRAMING_BYTES = 5;

  private static final String KEY = "fleetgov.writer-schema";

  private final @Nullable RecordReader<TelemetryFrame> reader;
  private final String refusal;

  private WriterSchema(@Nullable RecordReader<TelemetryFrame> reader, String refusal) {
    this.reader = reader;
    this.refusal = refusal;
  }

  static WriterSchema readBy(RecordReader<TelemetryFrame> reader) {
    return new WriterSchema(reader, "");
  }

  static WriterSchema refused(String why) {
    return new WriterSchema(null, why);
  }

  /** Empty unless the value is in Confluent's framing. */
  static OptionalInt idOf(byte @Nullable [] value) {
    return value != null && value.length >= FRAMING_BYTES && value[0] == 0
        ? OptionalInt.of(ByteBuffer.wrap(value).getInt(1))
        : OptionalInt.empty();
  }

  /** Decodes a value in either framing, or throws {@link UnreadableRecordException}. */
  public static TelemetryFrame decode(byte @Nullable [] value, Headers headers) {
    if (value == null || idOf(value).isEmpty()) {
      return Wire.TELEMETRY.decode(value);
    }
    if (!(headers.lastHeader(KEY) instanceof WriterSchema schema)) {
      throw new UnreadableRecordException(
          "the value is not in Avro single-object encoding; if it is in Confluent's framing, the governor needs "
              + UserOption.SCHEMA_REGISTRY);
    } else if (schema.reader == null) {
      throw new UnreadableRecordException(schema.refusal);
    }
    return schema.reader.read(value, FRAMING_BYTES, value.length);
  }

  boolean isReadable() {
    return reader != null;
  }

  @Override
  public String key() {
    return KEY;
  }

  @Override
  public byte[] value() {
    return new byte[0];
  }
}
