package io.fleetgov.app;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The benchmarks, each run briefly. */
class BenchIT {
  @TempDir Path folder;

  /** No figure is held to its target here: a test's machine may be busy. */
  @Test
  void benchMeasuresEverythingThatItHasATargetFor() throws Exception {
    JsonNode result =
        ServiceProcess.rehearse(
                folder,
                "bench",
                "--json",
                "--plant-jar",
                ServiceProcess.ROOT.resolve("example-plant/target/example-plant.jar"))
            .json();
    for (String name :
        List.of(
            "textbook_prg_us",
            "textbook_mnn_us",
            "label_us",
            "guarded_us",
            "bounded_worst_us",
            "own_plant_label_us",
            "readers_times_real_time",
            "pipeline_samples_per_s")) {
      assertThat(result.required(name).asDouble()).isPositive();
    }
    assertThat(result.required("targets"))
        .isNotEmpty()
        .allMatch(target -> target.required("measured").isNumber());
    assertThat(result.required("vector_width").asInt()).isGreaterThan(1);
    assertThat(result.required("label_gap_bisection_steps").asDouble()).isZero();
    assertThat(result.required("own_plant_batches_differing").asInt()).isZero();
    assertThat(result.required("evaluate_rows").asInt()).isEqualTo(60_000);
    assertThat(result.required("dataset_caps_offered").asDouble()).isGreaterThanOrEqualTo(10);
    assertThat(result.required("dataset_rows")).isEqualTo(result.required("dataset_cap_rows"));

    assertThat(result.required("training_rows").asInt()).isEqualTo(4_000);
  }
}
