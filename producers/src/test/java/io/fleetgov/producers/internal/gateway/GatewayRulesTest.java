package io.fleetgov.producers.internal.gateway;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.fleetgov.avro.TelemetryFrame;
import io.fleetgov.core.AirPathPlant;
import io.fleetgov.schemas.Topics;
import io.fleetgov.schemas.UnreadableRecordException;
import io.fleetgov.schemas.Wire;
import io.fleetgov.schemas.internal.format.Columns;
import io.fleetgov.schemas.internal.format.FrameWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;

class GatewayRulesTest {
  private static final long MS = 1_000_000;
  private static final int RATE = 64_000;
  private static final int FRAME_BYTES = 3_200;

  private final VehicleLedger ledger = new VehicleLedger(RATE);

  @Test
  void aVehicleThatWaitsForItsConfirmationsIsSlowedToTheRateAndLosesNothing() {
    int unconfirmed = 0;
    long bytes = 0;
    for (long ms = 0; ms < 600_000; ms += 50) {
      for (; unconfirmed < 32; unconfirmed++, bytes += FRAME_BYTES) {
        assertThat(ledger.admit("car", FRAME_BYTES, ms * MS)).isTrue();
        ledger.owe("car", bytes, ms * MS);
      }
      unconfirmed -= ledger.due(ms * MS, false).getOrDefault("car", List.of()).size();
    }
    // Ten minutes, half of the burst, and one window.
    assertThat(bytes).isBetween(625L * RATE, 632L * RATE);
  }

  @Test
  void aFloodIsCutToTheRateCostsNoOtherVehicleAndIsForgotten() {
    long admitted =
        LongStream.range(0, 100_000).filter(ms -> ledger.admit("flood", 1, ms * MS)).count();

    assertThat(admitted * VehicleLedger.LEAST_FRAME_BYTES).isBetween(159L * RATE, 161L * RATE);
    assertThat(ledger.admit("car", FRAME_BYTES, 100_000 * MS)).isTrue();
    ledger.due(200_000 * MS, false);
    assertThat(ledger.vehicles()).isZero();
  }

  @Test
  void acknowledgementsKeepTheirOrderAndAFullMemoryWaits() throws Exception {
    Unacknowledged waiting = new Unacknowledged();
    List<String> acknowledged = new CopyOnWriteArrayList<>();
    Runnable first = waiting.add(() -> acknowledged.add("first"), 1).orElseThrow();
    waiting.add(() -> acknowledged.add("second"), Unacknowledged.MAX_BYTES).orElseThrow().run();
    java.util.concurrent.FutureTask<Optional<Runnable>> third =
        new java.util.concurrent.FutureTask<>(() -> waiting.add(() -> {}, 1));
    new Thread(third).start();

    assertThatThrownBy(() -> third.get(200, TimeUnit.MILLISECONDS))
        .isInstanceOf(TimeoutException.class);
    assertThat(acknowledged).isEmpty();
    first.run();
    assertThat(acknowledged).containsExactly("first", "second");
    assertThat(third.get()).isPresent();
  }

  @Property(tries = 300, seed = "1")
  void noMutationOfAFrameReachesTheTelemetryUnderAnotherName(@ForAll long seed) {
    Random random = new Random(seed);
    List<TelemetryFrame> frames = new ArrayList<>();
    new FrameWriter(new AirPathPlant().spec(), "car", "trip", 1, 10, frames::add)
        .add(0, new double[4], 1, 1, 1);
    byte[] value = Wire.TELEMETRY.encode(frames.get(0));
    value[random.nextInt(20)] = (byte) random.nextInt(256);
    byte[] sent = random.nextInt(4) == 0 ? Arrays.copyOf(value, random.nextInt(30)) : value;
    boolean foreign;
    try {
      foreign = !Wire.TELEMETRY.decode(sent).getVehicleId().equals("car");
    } catch (UnreadableRecordException e) {
      foreign = false;
    }

    ProducerRecord<byte[], byte[]> record = FrameScreen.recordOf("car", sent);
    assertThat(record.topic()).isEqualTo(foreign ? Topics.DEAD_LETTERS : Topics.TELEMETRY);
    assertThat(
            foreign
                ? Columns.toBytes(Wire.DEAD_LETTER.decode(record.value()).getValue())
                : record.value())
        .isEqualTo(sent);
  }

  @Test
  void aVehiclesShardNeverChanges() {
    // The CRC-32 of this text is 0xCBF43926, which leaves 5 when divided by 7.
    assertThat(IntStream.rangeClosed(1, 7).filter(number -> new Shard(number, 7).has("123456789")))
        .containsExactly(6);
  }
}
