package io.fleetgov.producers.internal.gateway;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.fleetgov.avro.DeadLetter;
import io.fleetgov.avro.DeadLetterReason;
import io.fleetgov.avro.TelemetryFrame;
import io.fleetgov.core.internal.Text;
import io.fleetgov.fleet.internal.evaluation.FrameFaults;
import io.fleetgov.fleet.internal.evaluation.VehicleFault;
import io.fleetgov.kafka.internal.FaultHeader;
import io.fleetgov.producers.internal.mqtt.MqttTopics;
import io.fleetgov.schemas.Topics;
import io.fleetgov.schemas.UnreadableRecordException;
import io.fleetgov.schemas.Wire;
import io.fleetgov.schemas.internal.format.CarriedSchema;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.DecoderFactory;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;

/**
 * Makes a record of a vehicle's message: telemetry, or a dead letter if it is too large or speaks
 * for another vehicle. All other checks are the stream governor's. The key is always the topic's
 * vehicle, so the governor also refuses a borrowed name in a frame that only it can decode.
 */
final class FrameScreen {
  /** Four times the fuel cell's longest frame. */
  static final int MAX_FRAME_BYTES = 256 << 10;

  private FrameScreen() {}

  static ProducerRecord<byte[], byte[]> recordOf(String vehicleId, byte[] value) {
    byte[] key = vehicleId.getBytes(UTF_8);
    if (value.length > MAX_FRAME_BYTES) {
      return letter(
          vehicleId,
          value,
          DeadLetter.newBuilder()
              .setReason(DeadLetterReason.UNDECODABLE)
              .setDetail(
                  "the frame is larger than the gateway's "
                      + (MAX_FRAME_BYTES >> 10)
                      + " KiB, and was not decoded")
              .setSamples(0),
          new FrameFaults().add(VehicleFault.TOO_LARGE, 0));
    }
    TelemetryFrame foreign = namesItsSender(value, key) ? null : decoded(value);
    if (foreign == null || foreign.getVehicleId().equals(vehicleId)) {
      return new ProducerRecord<>(Topics.TELEMETRY, key, value);
    }
    return letter(
        vehicleId,
        value,
        DeadLetter.newBuilder()
            .setReason(DeadLetterReason.MALFORMED)
            .setDetail(
                "the frame came on the MQTT topic of "
                    + Text.quote(vehicleId)
                    + ", but its vehicle_id is "
                    + Text.quote(foreign.getVehicleId()))
            .setSamples(foreign.getTimeS().size()),
        new FrameFaults());
  }

  /** A frame begins with its version and its vehicle, so a sound one need not be decoded. */
  private static boolean namesItsSender(byte[] value, byte[] key) {
    if (!Wire.TELEMETRY.recognises(value)) {
      return false;
    }
    int start = CarriedSchema.HEADER_BYTES;
    BinaryDecoder in = DecoderFactory.get().binaryDecoder(value, start, value.length - start, null);
    try {
      in.readInt();
      byte[] named = new byte[key.length];
      boolean sameLength = in.readLong() == key.length;
      in.readFixed(named);
      return sameLength && Arrays.equals(named, key);
    } catch (IOException | org.apache.avro.AvroRuntimeException damaged) {
      return false;
    }
  }

  private static @Nullable TelemetryFrame decoded(byte[] value) {
    try {
      return Wire.TELEMETRY.decode(value);
    } catch (UnreadableRecordException leftToTheGovernor) {
      return null;
    }
  }

  private static ProducerRecord<byte[], byte[]> letter(
      String vehicleId, byte[] value, DeadLetter.Builder why, FrameFaults faults) {
    DeadLetter letter =
        why.setSourceTopic(MqttTopics.telemetry(vehicleId))
            .setSourcePartition(-1)
            .setSourceOffset(-1)
            .setKey(ByteBuffer.wrap(vehicleId.getBytes(UTF_8)))
            .setValue(ByteBuffer.wrap(value))
            .build();
    return new ProducerRecord<>(
        Topics.DEAD_LETTERS,
        null,
        (byte[]) null,
        Wire.DEAD_LETTER.encode(letter),
        FaultHeader.of(faults));
  }
}
