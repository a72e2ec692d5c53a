package io.fleetgov.app.internal.offline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.fleetgov.kafka.internal.Worker;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class InOrderTest {
  @Test
  void resultsComeBackInOrderAndFewWaitAtATime() {
    List<Integer> results = new ArrayList<>();
    try (InOrder<Integer> tasks = new InOrder<>(results::add)) {
      for (int i = 0; i < 200; i++) {
        int number = i;
        tasks.submit(
            () -> {
              Worker.pause(Duration.ofMillis(number % 7 == 0 ? 2 : 0));
              return number;
            });
        assertThat(i - results.size()).isLessThanOrEqualTo(32);
      }
      tasks.finish();
    }
    assertThat(results).isEqualTo(IntStream.range(0, 200).boxed().toList());
  }

  @Test
  void aTasksFailureReachesTheCaller() {
    try (InOrder<Integer> tasks = new InOrder<>(result -> {})) {
      tasks.submit(() -> Integer.valueOf("no number"));
      assertThatThrownBy(tasks::finish).isInstanceOf(NumberFormatException.class);
    }
  }
}
