package io.fleetgov.schemas.internal.format;

import io.fleetgov.core.internal.Text;
import io.fleetgov.schemas.UnreadableRecordException;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;
import org.apache.avro.SchemaNormalization;
import org.apache.avro.io.DatumReader;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificDatumReader;
import org.apache.avro.specific.SpecificRecord;

/** Reads Avro's binary encoding, as one schema wrote it, into one of our records. Thread-safe. */
public final class RecordReader<T extends SpecificRecord> {
  /** With every use of a named type counted, so that a recursive schema is past it too. */
  private static final int MAX_TYPES = 1_000;

  static {
    RecordFormats.trustGeneratedClasses();
  }

  private final Schema written;
  private final String name;
  private final DatumReader<T> reader;

  /** For a schema of our own. */
  public RecordReader(Schema written, Schema ours) {
    this.written = written;
    name = ours.getName();
    reader = new SpecificDatumReader<>(written, ours, SpecificData.getForSchema(ours));
  }

  /**
   * For a schema that anyone may have made up.
   *
   * @param subject names that schema in a message
   * @throws UnreadableRecordException if it is too large, or ours cannot read it
   */
  public static <T extends SpecificRecord> RecordReader<T> ofForeign(
      Schema written, Schema ours, String subject) {
    if (typesLeftAfter(written, MAX_TYPES) < 0) {
      throw new UnreadableRecordException(subject + " has over " + MAX_TYPES + " types");
    }
    List<SchemaCompatibility.Incompatibility> faults =
        SchemaCompatibility.checkReaderWriterCompatibility(ours, written)
            .getResult()
            .getIncompatibilities();
    if (!faults.isEmpty()) {
      throw new UnreadableRecordException(
          Text.format(
              "%s cannot be read as a %s: %s, %s",
              subject,
              ours.getName(),
              faults.get(0).getType().name().toLowerCase(Locale.ROOT).replace('_', ' '),
              Text.quote(faults.get(0).getMessage())));
    }
    // The canonical form has no properties, with which a schema could name Java classes.
    return new RecordReader<>(
        new Schema.Parser().parse(SchemaNormalization.toParsingForm(written)), ours);
  }

  /**
   * Decodes a range of bytes.
   *
   * @throws UnreadableRecordException for anything but one whole record of a known version
   */
  public T read(byte[] bytes, int from, int to) {
    T record;
    try {
      BinaryCheck.requireOneWhole(written, bytes, from, to);
      // Avro's message decoder would read through a stream, a byte at a time.
      record = reader.read(null, DecoderFactory.get().binaryDecoder(bytes, from, to - from, null));
    } catch (IOException | RuntimeException e) {
      String why = e.getMessage() == null ? "it ends too early" : e.getMessage();
      throw new UnreadableRecordException("the " + name + " is damaged: " + why, e);
    }
    RecordFormats.requireKnownVersion(record);
    return record;
  }

  private static int typesLeftAfter(Schema schema, int allowed) {
    List<Schema> parts =
        switch (schema.getType()) {
          case RECORD -> schema.getFields().stream().map(Schema.Field::schema).toList();
          case ARRAY -> List.of(schema.getElementType());
          case MAP -> List.of(schema.getValueType());
          case UNION -> schema.getTypes();
          default -> List.of();
        };
    int left = allowed - 1;
    for (int part = 0; part < parts.size() && left >= 0; part++) {
      left = typesLeftAfter(parts.get(part), left);
    }
    return left;
  }
}
