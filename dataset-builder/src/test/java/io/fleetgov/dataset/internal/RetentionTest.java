package io.fleetgov.dataset.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class RetentionTest {
  /** A dataset that is carried on gives its stored rows their priorities anew. */
  @Property(tries = 200, seed = "3")
  void aRowHasThePriorityThatTheFirstReleaseGaveIt(@ForAll String vehicle, @ForAll long sequence) {
    long trip = new SplittableRandom(((long) vehicle.hashCode() << 32) + "t".hashCode()).nextLong();
    double u = new SplittableRandom(trip + sequence * 0x9e3779b97f4a7c15L).nextDouble();

    assertThat(Retention.DEFAULT.priority(vehicle, "t", sequence, 0, 1))
        .isEqualTo(-Math.log(-Math.log(u)));
  }
}
