package io.fleetgov.fleet.internal.summary;

import static org.assertj.core.api.Assertions.assertThat;

import io.fleetgov.avro.DecisionFrame;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class RollupsTest {
  private static final DecisionFrame FRAME = TestDecisions.atRest("car", 2);

  /** Between two transactions there may be another writer's records, or aborted ones. */
  @Property(tries = 30, seed = "3")
  void aSummaryHasAllTheFramesOfItsOffsetsAndSpansNoOneElses(
      @ForAll long seed, @ForAll boolean isCramped) {
    Random random = new Random(seed);
    List<StoredSummary> written = new ArrayList<>();
    Rollups rollups =
        new Rollups(0, TestDecisions.SPEC, () -> isCramped ? 1 : Long.MAX_VALUE, written::add);
    BitSet own = new BitSet();
    BitSet foreign = new BitSet();
    int offset = 0;
    long timeMs = 0;
    for (int transaction = 0; transaction < 300; transaction++) {
      for (int left = random.nextInt(4); left >= 0; left--) {
        if (random.nextInt(100) == 0) {
          foreign.set(offset, offset + 2);
          offset += 2;
        }
        timeMs += random.nextInt(random.nextBoolean() ? 300 : 8_000);
        own.set(offset);
        rollups.add(TestDecisions.sum(FRAME), offset++, timeMs);
      }
      rollups.commit();
      // The transaction's marker.
      offset++;
      assertThat(
              written.stream()
                  .filter(each -> each.level() == Level.COMMIT)
                  .mapToLong(RollupsTest::samplesIn)
                  .sum())
          .isEqualTo(2L * own.cardinality());
    }

    assertThat(written).map(StoredSummary::level).containsAll(Level.ALL);
    for (StoredSummary each : written) {
      int from = (int) each.coverage().clearFrom();
      int to = (int) each.coverage().end();
      assertThat(samplesIn(each)).isEqualTo(2L * own.get(from, to).cardinality());
      assertThat(foreign.get(from, to).isEmpty()).isTrue();
      assertThat(each.level().periodOf(each.fleet().firstMs()))
          .isEqualTo(each.level().periodOf(each.fleet().lastMs()));
    }
  }

  @Test
  void anIdlePartitionHandsOverEveryLevelAndKeepsNothing() {
    List<StoredSummary> written = new ArrayList<>();
    Rollups rollups = new Rollups(0, TestDecisions.SPEC, () -> Long.MAX_VALUE, written::add);
    rollups.add(TestDecisions.sum(FRAME), 0, 1_000);
    rollups.commit();

    assertThat(rollups.closeIfIdleSince(1_000)).isFalse();
    assertThat(written).hasSize(1);
    assertThat(rollups.closeIfIdleSince(1_001)).isTrue();
    assertThat(written).map(StoredSummary::level).isEqualTo(Level.ALL);
    assertThat(written).allMatch(each -> samplesIn(each) == 2);
  }

  private static long samplesIn(StoredSummary summary) {
    return summary.fleet().vehicles().get("car").summary.counts().decided();
  }
}
