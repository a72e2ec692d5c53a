package io.fleetgov.schemas;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.fleetgov.avro.DecisionFrame;
import io.fleetgov.avro.ModelRecord;
import io.fleetgov.avro.Release;
import io.fleetgov.avro.ReleaseBundle;
import io.fleetgov.avro.SignedRelease;
import io.fleetgov.avro.TelemetryFrame;
import io.fleetgov.avro.TripState;
import io.fleetgov.avro.VehicleState;
import io.fleetgov.schemas.internal.format.CarriedSchema;
import io.fleetgov.schemas.internal.format.Columns;
import io.fleetgov.schemas.internal.format.RecordFormats;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.message.BinaryMessageDecoder;
import org.apache.avro.message.BinaryMessageEncoder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Records from a version that is yet to come, and the schemas that no version may change. */
class LaterWritersTest {
  private static final TripState TRIP =
      new TripState(1, List.of(0L, 70L), List.of(50L, 90L), Instant.ofEpochSecond(1_800_000_000));

  static Stream<Arguments> frozen() {
    String vehicles = "released vehicles read it, and refuse any other schema";
    String governors = "the released governor reads it, and must be able to take over again";
    return Stream.of(
        Arguments.of(ModelRecord.SCHEMA$, 0x338B5BA85ADD61DCL, vehicles),
        Arguments.of(Release.SCHEMA$, 0xCFCD4934669DAE7FL, vehicles),
        Arguments.of(SignedRelease.SCHEMA$, 0x7FBE306702659228L, vehicles),
        Arguments.of(ReleaseBundle.SCHEMA$, 0x41B772382D4BD4F8L, vehicles),
        Arguments.of(DecisionFrame.SCHEMA$, 0x416DEECCA68590A0L, vehicles),
        Arguments.of(TelemetryFrame.SCHEMA$, 0xBDB61A6A0F862FDDL, governors),
        Arguments.of(VehicleState.SCHEMA$, 0x8B428F9D1031FA64L, governors),
        Arguments.of(TripState.SCHEMA$, 0x73DCD6CDC9045FC3L, governors));
  }

  @ParameterizedTest
  @MethodSource("frozen")
  void whatCannotBeUpgradedFirstReadsIsFrozen(Schema schema, long fingerprint, String why) {
    String advice =
        schema.getName() + " is frozen, since " + why + "; put new facts in a record of their own";
    assertThat(SchemaNormalization.parsingFingerprint64(schema)).as(advice).isEqualTo(fingerprint);
    assertThat(RecordFormats.newestVersion(schema)).as(advice).isEqualTo(1);
    assertThat(RecordFormats.isKnownToEveryReader(schema))
        .as("nothing follows its records")
        .isTrue();
  }

  @Property(tries = 40, seed = "16")
  void addedFieldsAreSkippedAndMovedOnesFound(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    List<Schema.Field> fields =
        new ArrayList<>(
            TripState.SCHEMA$.getFields().stream()
                .map(field -> new Schema.Field(field, field.schema()))
                .toList());
    for (int added = random.nextInt(1, 4); added > 0; added--) {
      fields.add(
          random.nextBoolean()
              ? new Schema.Field("note_" + added, Schema.create(Schema.Type.STRING), "", "text")
              : new Schema.Field(
                  "more_" + added,
                  Schema.createArray(Schema.create(Schema.Type.LONG)),
                  "",
                  List.of(3L, 4L)));
    }
    Collections.shuffle(fields, random);
    Schema later = Schema.createRecord("TripState", "", "io.fleetgov.avro", false, fields);
    BinaryMessageDecoder<GenericRecord> upgrade =
        new BinaryMessageDecoder<>(GenericData.get(), later);
    upgrade.addSchema(TripState.SCHEMA$);
    byte[] body =
        Columns.toBytes(
            new BinaryMessageEncoder<GenericRecord>(GenericData.get(), later)
                .encode(upgrade.decode(Wire.TRIP_STATE.encode(TRIP))));
    byte[] value = joined(body, CarriedSchema.trailerOf(later));

    assertThat(RecordFormats.isKnownToEveryReader(later)).isFalse();
    assertThat(Wire.TRIP_STATE.decode(value)).isEqualTo(TRIP);
    assertThat(upgrade.decode(value).get("ends")).as("to plain Avro").isEqualTo(TRIP.getEnds());
    value[random.nextInt(value.length)] = (byte) random.nextInt();
    try {
      assertThat(Wire.TRIP_STATE.decode(value).getFormatVersion()).isEqualTo(1);
    } catch (UnreadableRecordException refusal) {
      assertThat(refusal.getMessage()).isNotBlank();
    }
  }

  @Test
  void aSchemaThatIsIncompatibleOrWouldNeverEndIsRefused() {
    String present = SchemaNormalization.toParsingForm(TripState.SCHEMA$);
    String first = "\"fields\":[";
    byte[] aBillion = {(byte) 0x80, (byte) 0xA8, (byte) 0xD6, (byte) 0xB9, 0x07};

    assertRefused(
        present.replace("\"ends\"", "\"stops\""), new byte[0], "cannot be read as a TripState");
    assertRefused(
        present.replace("TripState", "Other"), new byte[0], "cannot be read as a TripState");
    assertRefused(
        present.replace(first, first + "{\"name\":\"self\",\"type\":\"TripState\"},"),
        new byte[0],
        "over 1000 types");
    assertRefused(
        present.replace(
            first,
            first + "{\"name\":\"nulls\",\"type\":{\"type\":\"array\",\"items\":\"null\"}},"),
        aBillion,
        "more values");
  }

  private static void assertRefused(String schemaText, byte[] body, String cause) {
    Schema schema = new Schema.Parser().parse(schemaText);
    byte[] header =
        ByteBuffer.allocate(10)
            .order(ByteOrder.LITTLE_ENDIAN)
            .put((byte) 0xC3)
            .put((byte) 1)
            .putLong(SchemaNormalization.parsingFingerprint64(schema))
            .array();

    assertThatThrownBy(
            () ->
                Wire.TRIP_STATE.decode(
                    joined(joined(header, body), CarriedSchema.trailerOf(schema))))
        .isInstanceOf(UnreadableRecordException.class)
        .hasMessageContaining(cause);
  }

  private static byte[] joined(byte[] first, byte[] second) {
    return ByteBuffer.allocate(first.length + second.length).put(first).put(second).array();
  }
}
