package io.fleetgov.stream.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.fleetgov.schemas.Wire;
import java.time.Instant;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class SeenSequencesTest {
  @Property(tries = 200, seed = "1")
  void itAgreesWithAPlainSetAcrossStoring(@ForAll long seed) {
    Random random = new Random(seed);
    Set<Long> plain = new HashSet<>();
    byte[] stored = null;
    for (int frame = 0; frame < 30; frame++) {
      long first = random.nextInt(120);
      int count = 1 + random.nextInt(12);
      SeenSequences seen =
          stored == null ? new SeenSequences() : SeenSequences.of(Wire.TRIP_STATE.decode(stored));
      int[] places = IntStream.range(0, count).filter(i -> random.nextInt(5) > 0).toArray();

      assertThat(seen.unseen(first, places))
          .isEqualTo(Arrays.stream(places).filter(i -> plain.add(first + i)).toArray());
      seen.add(first, places);
      stored = seen.encode(Instant.EPOCH);
    }
    long runs = plain.stream().filter(sequence -> !plain.contains(sequence - 1)).count();
    assertThat(Wire.TRIP_STATE.decode(stored).getStarts()).hasSize((int) runs);
  }

  @Test
  void itSaysWhenItHasGrownPastItsBound() {
    SeenSequences seen = new SeenSequences();
    LongStream.range(0, SeenSequences.MAX_RANGES)
        .forEach(range -> seen.add(2 * range, new int[] {0}));
    assertThat(seen.isTooFragmented()).isFalse();
    seen.add(1_000_000, new int[] {0});
    assertThat(seen.isTooFragmented()).isTrue();
  }
}
