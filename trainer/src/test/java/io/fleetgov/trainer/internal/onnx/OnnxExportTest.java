package io.fleetgov.trainer.internal.onnx;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import ai.onnxruntime.OnnxTensor;
import ai.onnxruntime.OrtEnvironment;
import ai.onnxruntime.OrtException;
import ai.onnxruntime.OrtSession;
import io.fleetgov.avro.LayerRecord;
import io.fleetgov.avro.ModelRecord;
import io.fleetgov.core.AirPathPlant;
import io.fleetgov.core.DecisionBatch;
import io.fleetgov.core.Governors;
import io.fleetgov.core.Plant;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.SampleBatch;
import io.fleetgov.fleet.internal.release.ModelRecords;
import io.fleetgov.schemas.internal.format.Columns;
import io.fleetgov.trainer.internal.FactoryModel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OnnxExportTest {
  private static final Plant PLANT = new AirPathPlant();
  private static final PlantSpec SPEC = PLANT.spec();
  private static final ModelRecord TRAINED = FactoryModel.train(PLANT).setVersion(7).build();

  @ParameterizedTest
  @ValueSource(strings = {"one layer", "two layers", "Gaussian process"})
  void onnxRuntimeGivesTheGovernorsNominal(String kind) throws OrtException {
    Random random = new Random(1);
    ModelRecord record =
        switch (kind) {
          case "one layer" -> TRAINED;
          case "two layers" -> withSecondHiddenLayer(random);
          default -> gaussianProcess(random);
        };
    SampleBatch samples = new SampleBatch(SPEC, 500);
    double[][] features = new double[500][];
    for (int i = 0; i < features.length; i++) {
      double[] state = PLANT.equilibrium(random.nextDouble(125, 300));
      // Demands past the window too, which a governor clamps.
      samples.set(i, state, random.nextDouble(125, 300), random.nextDouble(50, 400));
      features[i] =
          DoubleStream.concat(
                  Arrays.stream(state), DoubleStream.of(samples.previous()[i], samples.demand()[i]))
              .toArray();
    }
    DecisionBatch expected = new DecisionBatch(SPEC, 500);
    Governors.nn(PLANT, ModelRecords.toModel(record, SPEC)).decide(samples, expected);

    OrtEnvironment runtime = OrtEnvironment.getEnvironment();
    try (OrtSession session = runtime.createSession(OnnxExport.toBytes(record, SPEC));
        OnnxTensor input = OnnxTensor.createTensor(runtime, features);
        OrtSession.Result result = session.run(Map.of("features", input))) {
      double[] nominalsA =
          Arrays.stream((double[][]) result.get("nominal_a").orElseThrow().getValue())
              .mapToDouble(row -> row[0])
              .toArray();

      assertThat(nominalsA).containsExactly(expected.nominal(), within(1e-9));
      assertThat(session.getMetadata().getDescription()).contains("not safe");
      assertThat(session.getMetadata().getVersion()).isEqualTo(7);
    }
    // Or saturation alone could have given every answer.
    assertThat(
            IntStream.range(0, 500)
                .filter(
                    i ->
                        expected.nominal()[i] != samples.previous()[i]
                            && expected.nominal()[i] != SPEC.window().clamp(samples.demand()[i])))
        .hasSizeGreaterThan(50);
  }

  private static ModelRecord withSecondHiddenLayer(Random random) {
    List<LayerRecord> layers = new ArrayList<>(TRAINED.getLayers());
    layers.add(
        1,
        new LayerRecord(
            Columns.toLists(5, unit -> random.doubles(5, -1, 1).toArray()),
            Columns.toList(random.doubles(5).toArray())));
    return ModelRecord.newBuilder(TRAINED).setLayers(layers).build();
  }

  private static ModelRecord gaussianProcess(Random random) {
    return ModelRecord.newBuilder(TRAINED)
        .setLayers(List.of())
        .setGpGamma(0.02)
        .setGpPoints(Columns.toLists(30, point -> random.doubles(6, -3, 3).toArray()))
        .setGpWeights(Columns.toList(random.doubles(30, -1, 1).toArray()))
        .build();
  }
}
