package io.fleetgov.schemas.internal.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.fleetgov.avro.TelemetryFrame;
import io.fleetgov.core.internal.Text;
import io.fleetgov.schemas.UnreadableRecordException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.apache.avro.specific.SpecificRecord;
import org.apache.avro.util.ClassSecurityValidator;

/** What holds for every stored record. */
public final class RecordFormats {
  static final String VERSION_FIELD = "format_version";

  /** A line for each schema that fleetgov has ever stored and since changed, in canonical form. */
  private static final String EARLIER_SCHEMAS = "/earlier-schemas.jsonl";

  /**
   * The fingerprints of the first release's schemas. Never add one: a reader of that release knows
   * no other.
   */
  private static final Set<Long> KNOWN_TO_EVERY_READER =
      Set.of(
          0x3E6D4FEA09575F00L, // DatasetSnapshot
          0xEBCB781E6150563FL, // DeadLetter
          0x416DEECCA68590A0L, // DecisionFrame
          0x2429A47F04E2B736L, // LabelFrame
          0x338B5BA85ADD61DCL, // ModelRecord
          0xCFCD4934669DAE7FL, // Release
          0x41B772382D4BD4F8L, // ReleaseBundle
          0x7FBE306702659228L, // SignedRelease
          0xBDB61A6A0F862FDDL, // TelemetryFrame
          0x73DCD6CDC9045FC3L, // TripState
          0x8B428F9D1031FA64L // VehicleState
          );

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

  /** A schema, and the earlier ones of its name. */
  public static List<Schema> readableAs(Schema schema) {
    try (InputStream in =
        Objects.requireNonNull(RecordFormats.class.getResourceAsStream(EARLIER_SCHEMAS))) {
      Stream<Schema> earlier =
          new String(in.readAllBytes(), UTF_8)
              .lines()
              .filter(line -> line.startsWith("{\"name\":\"" + schema.getFullName() + "\""))
              .map(line -> new Schema.Parser().parse(line));
      return Stream.concat(Stream.of(schema), earlier).toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Any other schema must go with its records, as a {@link CarriedSchema}. */
  public static boolean isKnownToEveryReader(Schema schema) {
    return KNOWN_TO_EVERY_READER.contains(SchemaNormalization.parsingFingerprint64(schema));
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
