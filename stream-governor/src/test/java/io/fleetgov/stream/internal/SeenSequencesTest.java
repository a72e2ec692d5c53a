package io.fleetgov.stream.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.fleetgov.schemas.Wire;
import java.time.Instant;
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
      SeenSequences seen = SeenSequences.decode(stored);
      assertThat(seen.add(first, count))
          .isEqualTo(IntStream.range(0, count).filter(i -> plain.add(first + i)).toArray());
      stored = seen.encode(Instant.EPOCH);
    }
    long runs = plain.stream().filter(sequence -> !plain.contains(sequence - 1)).count();
    assertThat(Wire.TRIP_STATE.decode(stored).getStarts()).hasSize((int) runs);
  }

  @Test
  void itSaysWhenItHasGrownPastItsBound() {
    SeenSequences seen = SeenSequences.decode(null);
    LongStream.range(0, SeenSequences.MAX_RANGES).forEach(range -> seen.add(2 * range, 1));
    assertThat(seen.isTooFragmented()).isFalse();
    seen.add(1_000_000, 1);
    assertThat(seen.isTooFragmented()).isTrue();
  }
}
