package io.fleetgov.fleet.internal.release;

import io.fleetgov.avro.ModelRecord;
import io.fleetgov.avro.TrainingRecord;
import io.fleetgov.core.AirPathPlant;
import io.fleetgov.core.Layer;
import io.fleetgov.core.Model;
import io.fleetgov.core.Network;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.Scaling;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Model records for tests. */
final class TestModels {
  static final PlantSpec SPEC = new AirPathPlant().spec();

  private TestModels() {}

  /** Two hidden units, with weights that the version seeds. */
  static ModelRecord record(long version) {
    Random random = new Random(version);
    Supplier<double[]> six = () -> random.doubles(6, -1, 1).toArray();
    Network network =
        new Network(
            Stream.generate(() -> new Scaling(random.nextGaussian(), 1 + random.nextDouble()))
                .limit(6)
                .toList(),
            List.of(
                new Layer(new double[][] {six.get(), six.get()}, new double[] {0.1, -0.2}),
                new Layer(new double[][] {{0.3, random.nextDouble()}}, new double[] {0})),
            new Scaling(0.5, 3));
    return ModelRecords.describe(Model.of(network, -5e-5, 16, 0), SPEC)
        .setVersion(version)
        .setCreated(Instant.parse("2026-01-31T12:00:00.123Z"))
        .setTraining(
            TrainingRecord.newBuilder()
                .setDatasetVersion(3)
                .setDatasetHash("abc")
                .setRows(100)
                .setLearner("LEVENBERG_MARQUARDT")
                .setSeed(1)
                .build())
        .setScores(Map.of("test_nominal_rmse_a", 0.25))
        .build();
  }
}
