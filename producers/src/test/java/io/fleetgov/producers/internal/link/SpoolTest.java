package io.fleetgov.producers.internal.link;

import static org.assertj.core.api.Assertions.assertThat;

import io.fleetgov.avro.TelemetryFrame;
import io.fleetgov.core.AirPathPlant;
import io.fleetgov.core.internal.Sha256;
import io.fleetgov.kafka.internal.Worker;
import io.fleetgov.schemas.Wire;
import io.fleetgov.schemas.internal.files.Folders;
import io.fleetgov.schemas.internal.format.FrameWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

class SpoolTest {
  private static final int BLOCK = 4096;

  @TempDir Path folder;

  private static TelemetryFrame frame(long number) {
    List<TelemetryFrame> frames = new ArrayList<>();
    new FrameWriter(new AirPathPlant().spec(), "car", "trip", 1, 10, frames::add)
        .add(0, new double[4], 1, 1, 1);
    frames.get(0).setFirstSequence(number);
    return frames.get(0);
  }

  private Spool open(int frames) throws IOException {
    Spool spool = new Spool(folder, (long) frames * BLOCK);
    spool.load();
    return spool;
  }

  @Test
  void acrossRestartsEachFrameIsSentOnceInOrderOrCountedAsDropped() throws IOException {
    Random random = new Random(1);
    Spool spool = open(8);
    List<Long> sent = new ArrayList<>();
    long dropped = 0;
    for (int number = 0; number < 200; number++) {
      spool.add(frame(number));
      if (random.nextInt(5) == 0) {
        Map<Long, TelemetryFrame> oldest = spool.oldest(random.nextInt(1, 9));
        oldest.values().forEach(frame -> sent.add(frame.getFirstSequence()));
        spool.acknowledge(oldest.keySet());
      }
      if (random.nextInt(10) == 0) {
        dropped += spool.dropped.get();
        spool = open(8);
      }
      assertThat(Folders.namesIn(folder)).hasSizeLessThanOrEqualTo(8);
      assertThat(sent.size() + spool.buffered.get() + dropped + spool.dropped.get())
          .isEqualTo(number + 1);
    }
    assertThat(sent).isNotEmpty().isSorted().doesNotHaveDuplicates();
    assertThat(dropped).isPositive();
  }

  @Test
  void versionOneIsReadADamagedFileIsDroppedAndALaterVersionIsLeft() throws IOException {
    byte[] value = Wire.TELEMETRY.encode(frame(7));
    byte[] file =
        HexFormat.of()
            .parseHex(
                "46475350"
                    + "01000000"
                    + "01000000"
                    + Sha256.of(value).substring(0, 16)
                    + HexFormat.of().formatHex(value));
    Files.write(folder.resolve("000000000000000004.frame"), file);
    Files.write(folder.resolve("000000000000000001.frame"), new byte[0]);
    file[file.length - 3] ^= 1;
    Files.write(folder.resolve("000000000000000002.frame"), file);
    file[4] = 2;
    Files.write(folder.resolve("000000000000000003.frame"), file);
    Files.write(folder.resolve("000000000000000005.frame.1234abcd.partial"), file);
    Files.writeString(folder.resolve("notes.txt"), "mine");

    Spool spool = open(8);
    assertThat(spool.oldest(10).values()).map(TelemetryFrame::getFirstSequence).containsExactly(7L);
    assertThat(spool.dropped).hasValue(1);
    assertThat(Folders.namesIn(folder))
        .containsExactlyInAnyOrder(
            "000000000000000003.frame", "000000000000000004.frame", "notes.txt");
  }

  @Test
  @Timeout(60)
  void whileTheDiskFailsFramesAreSentFromMemory() throws IOException {
    Outbox memory = new Outbox(100);
    Path gone = folder.resolve("spool");
    try (SpooledOutbox outbox = new SpooledOutbox(memory, gone, 1 << 20)) {
      Folders.deleteQuietly(gone);
      Files.writeString(gone, "a file in the folder's place");
      memory.add(frame(3));
      List<TelemetryFrame> taken = List.of();
      while (taken.isEmpty()) {
        Worker.pause(Duration.ofMillis(10));
        taken = outbox.take(10);
      }
      outbox.acknowledge(taken);

      assertThat(taken).map(TelemetryFrame::getFirstSequence).containsExactly(3L);
      assertThat(List.of(outbox.sent(), outbox.buffered(), outbox.dropped()))
          .containsExactly(1L, 0L, 0L);
    }
  }
}
