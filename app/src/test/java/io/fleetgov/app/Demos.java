package io.fleetgov.app;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;

/** Runs the demo through the launcher, with its data in "my data". */
final class Demos {
  /** For a demo whose subject is not the search: the other learner takes most of a round. */
  static final String ONE_LEARNER = "--learners=lm";

  private Demos() {}

  /** Returns the figures of a demo that has driven to its end with no warning. */
  static JsonNode run(Path folder, String... flags) throws Exception {
    Run demo =
        ServiceProcess.run(
            folder,
            Map.of(),
            Stream.concat(Stream.of("demo", "--json", "--data-dir", "my data"), Stream.of(flags))
                .toArray());
    assertThat(demo.err().replace(Run.INCUBATOR_WARNING, ""))
        .contains("100 % driven")
        .doesNotContain("WARN", "ERROR", "org.apache", "building");
    return demo.json();
  }
}
