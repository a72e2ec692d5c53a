package io.fleetgov.app.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.fleetgov.logs.internal.table.Progress;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class ProgressBarsTest {
  private final StringWriter err = new StringWriter();

  @Test
  void aLongPassShowsHowFarItHasCome() {
    try (Progress.Pass pass =
        new ProgressBars(new PrintWriter(err), Duration.ZERO).begin("reading", 8_000_000)) {
      pass.reach(2_000_000);
      pass.reach(6_000_000);
    }

    assertThat(err.toString()).contains("reading  75%", "6/8 MB");
  }

  @Test
  void aShortOneShowsNothing() {
    try (Progress.Pass pass =
        new ProgressBars(new PrintWriter(err), Duration.ofHours(1)).begin("reading", 8)) {
      pass.reach(8);
    }

    assertThat(err.toString()).isEmpty();
  }
}
