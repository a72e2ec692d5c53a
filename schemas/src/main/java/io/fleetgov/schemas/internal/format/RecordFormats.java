package io.fleetgov.schemas.internal.format;

import io.fleetgov.avro.TelemetryFrame;
import io.fleetgov.core.internal.Text;
import io.fleetgov.schemas.UnreadableRecordException;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecord;
import org.apache.avro.util.ClassSecurityValidator;

/** What holds for every stored record. */
public final class RecordFormats {
  static final String VERSION_FIELD = "format_version";

  private static boolean trusted;

  private RecordFormats() {}

  /** Avro refuses to decode into generated classes until it is told to trust their package. */
  public static synchronized void trustGeneratedClasses() {
    if (!trusted) {
      String generated = TelemetryFrame.class.getPackageName();
      ClassSecurityValidator.setGlobal(
          ClassSecurityValidator.composite(
              ClassSecurityValidator.getGlobal(), type -> type.getPackageName().equals(generated)));
      trusted = true;
    }
  }

  public static void requireKnownVersion(SpecificRecord record) {
    Schema schema = record.getSchema();
    requireKnownVersion(schema, (Integer) record.get(schema.getField(VERSION_FIELD).pos()));
  }

  /** A schema's default for its version field is the newest version that this build knows. */
  public static int newestVersion(Schema schema) {
    return (Integer) schema.getField(VERSION_FIELD).defaultVal();
  }

  static void requireKnownVersion(Schema schema, int version) {
    int newest = newestVersion(schema);
    if (version < 1 || version > newest) {
      throw new UnreadableRecordException(
          Text.format(
              "the %s has format_version %d, but the newest that this fleetgov reads is %d",
              schema.getName(), version, newest));
    }
  }
}
