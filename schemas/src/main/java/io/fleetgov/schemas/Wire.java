package io.fleetgov.schemas;

import io.fleetgov.avro.DatasetSnapshot;
import io.fleetgov.avro.DeadLetter;
import io.fleetgov.avro.DecisionFrame;
import io.fleetgov.avro.LabelFrame;
import io.fleetgov.avro.ModelRecord;
import io.fleetgov.avro.Release;
import io.fleetgov.avro.ReleaseBundle;
import io.fleetgov.avro.SignedRelease;
import io.fleetgov.avro.TelemetryFrame;
import io.fleetgov.avro.TripState;
import io.fleetgov.avro.VehicleState;
import io.fleetgov.schemas.internal.format.CarriedSchema;
import io.fleetgov.schemas.internal.format.ColumnWriter;
import io.fleetgov.schemas.internal.format.RecordFormats;
import io.fleetgov.schemas.internal.format.RecordReader;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.apache.avro.io.Encoder;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * One record type in Avro's single-object encoding, which needs no registry. It reads earlier
 * schemas, and later ones that come with their records. Thread-safe.
 */
public final class Wire<T extends SpecificRecord> {
  private static final byte[] MARKER = {(byte) 0xC3, 1};

  static {
    RecordFormats.trustGeneratedClasses();
  }

  public static final Wire<TelemetryFrame> TELEMETRY = new Wire<>(TelemetryFrame.SCHEMA$);
  public static final Wire<DecisionFrame> DECISION = new Wire<>(DecisionFrame.SCHEMA$);
  public static final Wire<LabelFrame> LABEL = new Wire<>(LabelFrame.SCHEMA$);
  public static final Wire<DatasetSnapshot> SNAPSHOT = new Wire<>(DatasetSnapshot.SCHEMA$);
  public static final Wire<ModelRecord> MODEL = new Wire<>(ModelRecord.SCHEMA$);
  public static final Wire<Release> RELEASE = new Wire<>(Release.SCHEMA$);
  public static final Wire<SignedRelease> SIGNED_RELEASE = new Wire<>(SignedRelease.SCHEMA$);
  public static final Wire<ReleaseBundle> RELEASE_BUNDLE = new Wire<>(ReleaseBundle.SCHEMA$);
  public static final Wire<DeadLetter> DEAD_LETTER = new Wire<>(DeadLetter.SCHEMA$);
  public static final Wire<VehicleState> VEHICLE_STATE = new Wire<>(VehicleState.SCHEMA$);
  public static final Wire<TripState> TRIP_STATE = new Wire<>(TripState.SCHEMA$);

  private static final int HEADER_BYTES = CarriedSchema.HEADER_BYTES;

  /** Anyone who may write a record can make up a schema for it. */
  private static final int MAX_LATER_SCHEMAS = 16;

  private final Schema schema;

  private final byte[] header;
  private final byte[] trailer;
  private final ColumnWriter<T> writer;

  /** The present schema and the earlier ones, by fingerprint. */
  private final Map<Long, RecordReader<T>> readable = new HashMap<>();

  private final Map<Long, RecordReader<T>> later = new ConcurrentHashMap<>();

  private Wire(Schema schema) {
    this.schema = schema;
    writer = new ColumnWriter<>(schema);
    for (Schema known : RecordFormats.readableAs(schema)) {
      readable.put(
          SchemaNormalization.parsingFingerprint64(known), new RecordReader<>(known, schema));
    }
    trailer =
        RecordFormats.isKnownToEveryReader(schema) ? new byte[0] : CarriedSchema.trailerOf(schema);
    header =
        ByteBuffer.allocate(HEADER_BYTES)
            .order(ByteOrder.LITTLE_ENDIAN)
            .put(MARKER)
            .putLong(SchemaNormalization.parsingFingerprint64(schema))
            .array();
  }

  public byte[] encode(T record) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    bytes.writeBytes(header);
    try {
      Encoder out = EncoderFactory.get().binaryEncoder(bytes, null);
      writer.write(record, out);
      out.flush();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    bytes.writeBytes(trailer);
    return bytes.toByteArray();
  }

  /** Whether a value's header names this record type, in its present schema or an earlier one. */
  public boolean recognises(byte[] bytes) {
    return hasHeader(bytes) && readable.containsKey(CarriedSchema.fingerprint(bytes));
  }

  /**
   * Decodes a record's value.
   *
   * @throws UnreadableRecordException for anything but one whole record of this type
   */
  public T decode(byte @Nullable [] bytes) {
    if (bytes == null) {
      throw new UnreadableRecordException("the record has no value");
    }
    if (!hasHeader(bytes)) {
      throw new UnreadableRecordException("the value is not in Avro single-object encoding");
    }
    return readerOf(bytes).read(bytes, HEADER_BYTES, CarriedSchema.recordEnd(bytes));
  }

  private static boolean hasHeader(byte[] bytes) {
    return bytes.length >= HEADER_BYTES
        && Arrays.equals(bytes, 0, MARKER.length, MARKER, 0, MARKER.length);
  }

  private RecordReader<T> readerOf(byte[] bytes) {
    long fingerprint = CarriedSchema.fingerprint(bytes);
    RecordReader<T> known = readable.get(fingerprint);
    if (known != null) {
      return known;
    } else if (later.size() > MAX_LATER_SCHEMAS) {
      later.clear();
    }
    return later.computeIfAbsent(fingerprint, unknown -> CarriedSchema.readerOf(bytes, schema));
  }
}
