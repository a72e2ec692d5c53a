package io.fleetgov.producers.internal.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class SendWindowTest {
  private static final long SECOND = 1_000_000_000;

  private static byte[] frame(int number) {
    return ByteBuffer.allocate(Integer.BYTES).putInt(number).array();
  }

  private static Set<Long> confirmationOf(List<byte[]> frames) {
    return Confirmation.decode(
        Confirmation.encode(frames.stream().map(Confirmation::digestOf).toList()));
  }

  /** To a broker that answers at once. */
  private static List<byte[]> sentAt(int second, SendWindow window) {
    List<byte[]> due = window.due(second * SECOND);
    due.forEach(any -> window.acknowledge());
    return due;
  }

  @Test
  void aFrameThatIsStillInTheLinkIsNotSentAgain() {
    SendWindow window = new SendWindow();
    window.add(frame(0), 1);

    assertThat(window.due(0)).hasSize(1);
    assertThat(window.due(50 * SECOND)).isEmpty();
    window.acknowledge();
    assertThat(window.due(54 * SECOND)).isEmpty();
    assertThat(window.due(55 * SECOND)).hasSize(1);
  }

  @Property(tries = 30, seed = "1")
  void everyFrameArrivesAndIsFreedOnceWhateverIsLost(@ForAll long seed) {
    Random random = new Random(seed);
    SendWindow window = new SendWindow();
    BitSet arrived = new BitSet();
    long freed = 0;
    for (int turn = 0; turn < 600; turn++) {
      double loss = turn < 400 ? 0.3 : 0;
      if (turn < 400) {
        window.add(frame(turn), 1);
      }
      List<byte[]> due = sentAt(turn, window);
      assertThat(due).hasSizeLessThanOrEqualTo(SendWindow.MAX_FRAMES);
      List<byte[]> through = due.stream().filter(any -> random.nextDouble() >= loss).toList();
      through.forEach(value -> arrived.set(ByteBuffer.wrap(value).getInt()));
      for (int copy = 0; copy < 2; copy++) {
        freed +=
            random.nextDouble() < loss
                ? 0
                : window.confirm(confirmationOf(through), turn * SECOND).samples();
      }
      if (random.nextDouble() < loss / 10) {
        window.restart();
      }
    }
    assertThat(arrived.cardinality()).isEqualTo(400);
    assertThat(freed).isEqualTo(400);
  }

  @Test
  void aSilenceCostsOneFrameAtLongerAndLongerIntervals() {
    SendWindow window = new SendWindow();
    IntStream.range(0, 100).forEach(number -> window.add(frame(number), 1));

    assertThat(
            IntStream.range(0, 120)
                .boxed()
                .flatMap(second -> sentAt(second, window).stream().map(any -> second)))
        .containsExactly(0, 5, 15, 35, 65, 95);
    window.confirm(confirmationOf(List.of(frame(0))), 120 * SECOND);
    assertThat(window.due(120 * SECOND)).hasSize(SendWindow.MAX_FRAMES).startsWith(frame(1));
  }

  @Test
  void aConfirmationIsAVersionAndTheStartsOfSha256s() {
    byte[] ofAbc = HexFormat.of().parseHex("01ba7816bf8f01cfea");
    assertThat(Confirmation.encode(List.of(Confirmation.digestOf("abc".getBytes(UTF_8)))))
        .isEqualTo(ofAbc);
    assertThat(Confirmation.decode(Arrays.copyOf(ofAbc, 10))).isEmpty();
    assertThat(Confirmation.decode(new byte[0])).isEmpty();
    ofAbc[0] = 2;
    assertThat(Confirmation.decode(ofAbc)).isEmpty();
  }
}
