package io.fleetgov.trainer.internal;

import io.fleetgov.avro.ModelRecord;
import io.fleetgov.avro.TrainingRecord;
import io.fleetgov.core.PlantSpec;
import java.time.Instant;
import java.util.List;
import java.util.Map;

/** A model that must not last as a canary, for drills. */
public final class PoorModel {
  /** In steps of tuning: a hundred times as far as tuning would ever go. */
  private static final double MBAR_STEPS = 10_000;

  private PoorModel() {}

  /**
   * A sound model with its output's sign reversed, and bounds so cautious that it stalls unless a
   * budget limits them.
   */
  public static ModelRecord.Builder from(ModelRecord sound, PlantSpec plant) {
    return ModelRecord.newBuilder(sound)
        .setCreated(Instant.now())
        .setStepScaleA(-sound.getStepScaleA())
        .setRbar(List.of())
        .setMbar(
            plant.constraints().stream()
                .map(constraint -> MBAR_STEPS * constraint.mbarStep())
                .toList())
        .setTraining(
            TrainingRecord.newBuilder()
                .setDatasetVersion(0)
                .setDatasetHash("drill")
                .setRows(0)
                .setLearner("none")
                .setSeed(0)
                .build())
        .setScores(Map.of());
  }
}
