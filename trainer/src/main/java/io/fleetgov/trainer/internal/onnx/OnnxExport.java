package io.fleetgov.trainer.internal.onnx;

import io.fleetgov.avro.ModelRecord;
import io.fleetgov.core.Layer;
import io.fleetgov.core.Network;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.schemas.internal.format.Columns;
import io.fleetgov.schemas.internal.model.ModelRecords;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** A model's nominal command as an ONNX graph: clamping, scaling, network and saturation. */
public final class OnnxExport {
  public static final String WARNING =
      "The network alone is not safe: its nominal command can break the plant's constraints. Apply it only through the guarded governor.";

  private OnnxExport() {}

  /** From {@code features}, a row for each sample in the plant's units, to {@code nominal_a}. */
  public static byte[] toBytes(ModelRecord record, PlantSpec plant) {
    Network network = ModelRecords.toModel(record, plant).network().orElseThrow();
    int inputs = network.inputCount();
    OnnxGraph graph = new OnnxGraph();

    String features = graph.input("features", inputs);
    features =
        graph.apply(
            "Max",
            features,
            graph.constant(lastOnly(inputs, plant.window().min(), -Double.MAX_VALUE)));
    features =
        graph.apply(
            "Min",
            features,
            graph.constant(lastOnly(inputs, plant.window().max(), Double.MAX_VALUE)));
    String previous =
        graph.apply("MatMul", features, graph.constant(selecting(inputs, inputs - 2)));
    String demand = graph.apply("MatMul", features, graph.constant(selecting(inputs, inputs - 1)));

    String x =
        graph.apply("Sub", features, graph.constant(Columns.toArray(record.getInputOffsets())));
    x = graph.apply("Div", x, graph.constant(Columns.toArray(record.getInputScales())));
    for (int depth = 0; depth < network.layers().size(); depth++) {
      Layer layer = network.layers().get(depth);
      x =
          graph.apply(
              "MatMul", depth == 0 ? x : graph.apply("Tanh", x), graph.constant(byInput(layer)));
      x = graph.apply("Add", x, graph.constant(layer.biases()));
    }
    String step = graph.apply("Mul", x, graph.constant(new double[] {record.getStepScaleA()}));
    step = graph.apply("Add", step, graph.constant(new double[] {record.getStepOffsetA()}));

    String nominal =
        graph.apply(
            "Min", graph.apply("Add", previous, step), graph.apply("Max", previous, demand));
    graph.output("nominal_a", graph.apply("Max", nominal, graph.apply("Min", previous, demand)));
    return graph.toModel(
        "nominal",
        record.getVersion(),
        WARNING,
        new TreeMap<>(
            Map.of(
                "plant_id", record.getPlantId(),
                "plant_hash", record.getPlantHash(),
                "feature_names", String.join(",", record.getFeatureNames()))));
  }

  private static double[] lastOnly(int length, double last, double others) {
    return IntStream.range(0, length).mapToDouble(i -> i == length - 1 ? last : others).toArray();
  }

  private static double[][] selecting(int inputs, int column) {
    return IntStream.range(0, inputs)
        .mapToObj(i -> new double[] {i == column ? 1 : 0})
        .toArray(double[][]::new);
  }

  private static double[][] byInput(Layer layer) {
    return IntStream.range(0, layer.inputCount())
        .mapToObj(
            input ->
                IntStream.range(0, layer.unitCount())
                    .mapToDouble(unit -> layer.weights(unit)[input])
                    .toArray())
        .toArray(double[][]::new);
  }
}
