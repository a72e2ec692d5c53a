package io.fleetgov.producers.internal.link;

import static org.assertj.core.api.Assertions.assertThat;

import io.fleetgov.avro.TelemetryFrame;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class OutboxTest {
  @Property(tries = 50, seed = "1")
  void everySampleIsSentBufferedOrDroppedAndThoseSentStayInOrder(@ForAll long seed) {
    Random random = new Random(seed);
    Outbox outbox = new Outbox(300);
    List<Long> sent = new ArrayList<>();
    List<TelemetryFrame> taken = List.of();
    long added = 0;
    for (int turn = 0; turn < 500; turn++) {
      int action = random.nextInt(10);
      if (action < 7) {
        TelemetryFrame frame = new TelemetryFrame();
        frame.setFirstSequence(added);
        frame.setTimeS(Collections.nCopies(random.nextInt(1, 51), 0.0));
        outbox.add(frame);
        added += frame.getTimeS().size();
      } else if (taken.isEmpty()) {
        taken = outbox.take(100);
      } else if (action == 7) {
        outbox.acknowledge(taken);
        taken.forEach(frame -> sent.add(frame.getFirstSequence()));
        taken = List.of();
      } else {
        outbox.putBack(taken);
        taken = List.of();
      }
      assertThat(outbox.buffered()).isBetween(0L, 300L);
      assertThat(outbox.sent() + outbox.buffered() + outbox.dropped()).isEqualTo(added);
    }
    assertThat(outbox.dropped()).isPositive();
    assertThat(sent).isNotEmpty().isSorted().doesNotHaveDuplicates();
  }
}
