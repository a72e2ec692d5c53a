package io.fleetgov.stream.internal;

import io.fleetgov.avro.TripState;
import io.fleetgov.avro.VehicleState;
import io.fleetgov.schemas.UnreadableRecordException;
import io.fleetgov.schemas.Wire;
import io.fleetgov.schemas.internal.format.BinaryCheck;
import io.fleetgov.schemas.internal.format.CarriedSchema;
import io.fleetgov.schemas.internal.format.RecordFormats;
import java.io.IOException;
import java.time.Instant;
import java.util.Optional;
import java.util.function.Function;
import org.apache.avro.Schema;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificDatumReader;
import org.apache.avro.specific.SpecificRecord;

/**
 * Reads one store's entries. None stops the governor, since it would meet the same entry at every
 * start.
 */
record StoredState<T extends SpecificRecord>(
    Wire<T> wire, Schema schema, Function<T, Instant> updatedAt) {
  static final StoredState<VehicleState> VEHICLES =
      new StoredState<>(Wire.VEHICLE_STATE, VehicleState.SCHEMA$, VehicleState::getUpdated);
  static final StoredState<TripState> TRIPS =
      new StoredState<>(Wire.TRIP_STATE, TripState.SCHEMA$, TripState::getUpdated);

  // A governor's clock wrote the time, so bytes that were misread will hardly give one between
  // these.
  private static final Instant EARLIEST = Instant.parse("2020-01-01T00:00:00Z");
  private static final Instant LATEST = Instant.parse("2120-01-01T00:00:00Z");

  /** Empty if nothing can be made of it. */
  Optional<T> read(byte[] stored) {
    try {
      return Optional.of(wire.decode(stored));
    } catch (UnreadableRecordException e) {
      return leadingFields(stored);
    }
  }

  Optional<Instant> updated(byte[] stored) {
    return read(stored).map(updatedAt);
  }

  /** For a later writer that has added fields at the end, and has not sent its schema along. */
  private Optional<T> leadingFields(byte[] stored) {
    int from = CarriedSchema.HEADER_BYTES;
    try {
      BinaryCheck.requireOneFirst(schema, stored, from);
      T state =
          new SpecificDatumReader<T>(schema, schema, SpecificData.getForSchema(schema))
              .read(
                  null,
                  DecoderFactory.get().binaryDecoder(stored, from, stored.length - from, null));
      RecordFormats.requireKnownVersion(state);
      Instant updated = updatedAt.apply(state);
      return Optional.of(state)
          .filter(any -> updated.isAfter(EARLIEST) && updated.isBefore(LATEST));
    } catch (IOException | RuntimeException e) {
      return Optional.empty();
    }
  }
}
