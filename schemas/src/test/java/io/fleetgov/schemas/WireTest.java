package io.fleetgov.schemas;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.fleetgov.avro.DatasetRow;
import io.fleetgov.avro.DatasetSnapshot;
import io.fleetgov.avro.DeadLetter;
import io.fleetgov.avro.DecisionFrame;
import io.fleetgov.avro.DecisionStatus;
import io.fleetgov.avro.DemandRecording;
import io.fleetgov.avro.LabelFrame;
import io.fleetgov.avro.ModelRecord;
import io.fleetgov.avro.Release;
import io.fleetgov.avro.ReleaseBundle;
import io.fleetgov.avro.SignedRelease;
import io.fleetgov.avro.TelemetryFrame;
import io.fleetgov.avro.TripState;
import io.fleetgov.avro.VehicleState;
import io.fleetgov.core.Status;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.message.BinaryMessageDecoder;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.Test;

class WireTest {
  private record Format<T extends SpecificRecord>(Wire<T> wire, Schema schema) {
    /** Random content, at the present format version. */
    @SuppressWarnings("unchecked")
    T random(long seed) {
      T record = (T) value(schema, new Random(seed));
      record.put(0, 1);
      return record;
    }

    void roundTrip(long seed) throws IOException {
      T record = random(seed);
      byte[] bytes = wire.encode(record);
      assertThat(wire.encode(wire.decode(bytes))).isEqualTo(bytes);
      assertThat(ByteBuffer.wrap(bytes))
          .isEqualTo(
              new org.apache.avro.message.BinaryMessageEncoder<T>(
                      SpecificData.getForSchema(schema), schema)
                  .encode(record));
      GenericRecord byPlainAvro =
          new BinaryMessageDecoder<GenericRecord>(GenericData.get(), schema).decode(bytes);
      assertThat(byPlainAvro.get("format_version")).isEqualTo(1);
      assertThat(wire.decode(bytes).toString()).isEqualTo(record.toString());
    }

    byte[] randomBytes(long seed) {
      return wire.encode(random(seed));
    }
  }

  private static final List<Format<?>> FORMATS =
      List.of(
          new Format<>(Wire.TELEMETRY, TelemetryFrame.SCHEMA$),
          new Format<>(Wire.DECISION, DecisionFrame.SCHEMA$),
          new Format<>(Wire.LABEL, LabelFrame.SCHEMA$),
          new Format<>(Wire.SNAPSHOT, DatasetSnapshot.SCHEMA$),
          new Format<>(Wire.MODEL, ModelRecord.SCHEMA$),
          new Format<>(Wire.RELEASE, Release.SCHEMA$),
          new Format<>(Wire.DEAD_LETTER, DeadLetter.SCHEMA$),
          new Format<>(Wire.VEHICLE_STATE, VehicleState.SCHEMA$),
          new Format<>(Wire.TRIP_STATE, TripState.SCHEMA$),
          new Format<>(Wire.SIGNED_RELEASE, SignedRelease.SCHEMA$),
          new Format<>(Wire.RELEASE_BUNDLE, ReleaseBundle.SCHEMA$));

  @Property(tries = 50, seed = "1")
  void everyRecordComesBackAsItWasSent(@ForAll long seed) throws IOException {
    for (Format<?> format : FORMATS) {
      format.roundTrip(seed);
    }
  }

  @Property(tries = 300, seed = "2")
  void damagedBytesGiveARecordOrARefusal(@ForAll long seed) {
    Random random = new Random(seed);
    for (Format<?> format : FORMATS) {
      byte[] whole = format.randomBytes(seed);
      byte[] cut = Arrays.copyOf(whole, random.nextInt(whole.length));
      assertThatThrownBy(() -> format.wire.decode(cut))
          .isInstanceOf(UnreadableRecordException.class);

      whole[random.nextInt(whole.length)] = (byte) random.nextInt();
      try {
        assertThat(format.wire.decode(whole).getSchema()).isEqualTo(format.schema);
      } catch (UnreadableRecordException refusal) {
        assertThat(refusal.getMessage()).isNotBlank();
      }
    }
  }

  @Test
  void aClaimOfABillionItemsIsRefusedWithoutAllocatingThem() {
    byte[] header = Arrays.copyOf(FORMATS.get(8).randomBytes(1), 11);
    byte[] billion = {(byte) 0x80, (byte) 0xA8, (byte) 0xD6, (byte) 0xB9, 0x07};
    byte[] bytes = ByteBuffer.allocate(16).put(header).put(billion).array();
    assertThatThrownBy(() -> Wire.TRIP_STATE.decode(bytes))
        .isInstanceOf(UnreadableRecordException.class);
  }

  @Test
  void eachWayOfBeingWrongIsNamed() {
    byte[] release = FORMATS.get(5).randomBytes(1);
    assertThatThrownBy(() -> Wire.RELEASE.decode(null)).hasMessageContaining("no value");
    assertThatThrownBy(() -> Wire.RELEASE.decode("{\"number\": 12}".getBytes(UTF_8)))
        .hasMessageContaining("single-object");
    assertThatThrownBy(() -> Wire.MODEL.decode(release))
        .hasMessageContaining("no known ModelRecord");
    assertThatThrownBy(() -> Wire.RELEASE.decode(Arrays.copyOf(release, release.length + 1)))
        .hasMessageContaining("more bytes");
    release[10] = 4;
    assertThatThrownBy(() -> Wire.RELEASE.decode(release)).hasMessageContaining("format_version 2");
  }

  @Test
  void everyFieldIsDocumentedAndEveryStatusHasItsSymbol() {
    Stream.concat(
            FORMATS.stream().map(Format::schema),
            Stream.of(DatasetRow.SCHEMA$, DemandRecording.SCHEMA$))
        .forEach(
            schema ->
                assertThat(schema.getFields())
                    .allSatisfy(field -> assertThat(field.doc()).isNotBlank()));
    assertThat(DecisionStatus.SCHEMA$.getEnumSymbols())
        .containsAll(Arrays.stream(Status.values()).map(Status::name).toList());
  }

  private static Object value(Schema schema, Random random) {
    return switch (schema.getType()) {
      case RECORD -> {
        SpecificRecord record = (SpecificRecord) SpecificData.get().newRecord(null, schema);
        schema.getFields().forEach(field -> record.put(field.pos(), value(field.schema(), random)));
        yield record;
      }
      case ARRAY ->
          Stream.generate(() -> value(schema.getElementType(), random))
              .limit(random.nextInt(4))
              .toList();
      case MAP -> Map.of("score", value(schema.getValueType(), random));
      case UNION -> value(schema.getTypes().get(random.nextInt(2)), random);
      case ENUM ->
          SpecificData.get()
              .createEnum(
                  schema.getEnumSymbols().get(random.nextInt(schema.getEnumSymbols().size())),
                  schema);
      case STRING -> "\u00e9\n" + random.nextInt();
      case BYTES -> ByteBuffer.wrap(new byte[] {(byte) random.nextInt(), 0});
      case DOUBLE -> Double.longBitsToDouble(random.nextLong());
      case LONG ->
          schema.getLogicalType() == null
              ? (Object) random.nextLong()
              : Instant.ofEpochMilli(random.nextInt());
      case INT -> random.nextInt();
      case BOOLEAN -> random.nextBoolean();
      default -> null;
    };
  }
}
