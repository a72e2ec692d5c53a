package io.fleetgov.trainer.internal.onnx;

import io.fleetgov.avro.ModelRecord;
import io.fleetgov.core.Approximator;
import io.fleetgov.core.GaussianProcess;
import io.fleetgov.core.Layer;
import io.fleetgov.core.Network;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.fleet.internal.release.ModelRecords;
import io.fleetgov.schemas.internal.format.Columns;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;

/** A model's nominal command as an ONNX graph: clamping, scaling, network and saturation. */
public final class OnnxExport {
  public static final String WARNING =
      "The network alone is not safe: its nominal command can break the plant's constraints. Apply it only through the guarded governor.";

  private OnnxExport() {}

  /** From {@code features}, a row for each sample in the plant's units, to {@code nominal_a}. */
  public static byte[] toBytes(ModelRecord record, PlantSpec plant) {
    Approximator approximator = ModelRecords.toModel(record, plant).approximator().orElseThrow();
    int inputs = approximator.inputCount();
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
    x =
        approximator instanceof Network network
            ? output(graph, x, network)
            : output(graph, x, (GaussianProcess) approximator);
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

  private static String output(OnnxGraph graph, String inputs, Network network) {
    String x = inputs;
    for (int depth = 0; depth < network.layers().size(); depth++) {
      Layer layer = network.layers().get(depth);
      x =
          graph.apply(
              "MatMul",
              depth == 0 ? x : graph.apply("Tanh", x),
              graph.constant(
                  matrix(
                      layer.inputCount(),
                      layer.unitCount(),
                      (input, unit) -> layer.weights(unit)[input])));
      x = graph.apply("Add", x, graph.constant(layer.biases()));
    }
    return x;
  }

  /** With {@code -gamma |x - p|^2 = 2 gamma x p - gamma |x|^2 - gamma |p|^2}. */
  private static String output(OnnxGraph graph, String x, GaussianProcess process) {
    int inputs = process.inputCount();
    int points = process.pointCount();
    double gamma = process.gamma();
    double[] weights = process.weights();
    double[] ofPoints = new double[points];
    Arrays.setAll(
        ofPoints, point -> -gamma * Arrays.stream(process.point(point)).map(p -> p * p).sum());
    String mixed =
        graph.apply(
            "MatMul",
            x,
            graph.constant(
                matrix(inputs, points, (input, point) -> 2 * gamma * process.point(point)[input])));
    String ofInputs =
        graph.apply(
            "MatMul",
            graph.apply("Mul", x, x),
            graph.constant(matrix(inputs, 1, (input, column) -> -gamma)));
    String exponents =
        graph.apply("Add", graph.apply("Add", mixed, ofInputs), graph.constant(ofPoints));
    return graph.apply(
        "MatMul",
        graph.apply("Exp", exponents),
        graph.constant(matrix(points, 1, (point, column) -> weights[point])));
  }

  private static double[] lastOnly(int length, double last, double others) {
    return IntStream.range(0, length).mapToDouble(i -> i == length - 1 ? last : others).toArray();
  }

  private static double[][] selecting(int inputs, int column) {
    return matrix(inputs, 1, (input, only) -> input == column ? 1 : 0);
  }

  private static double[][] matrix(
      int rows, int columns, ToDoubleBiFunction<Integer, Integer> entry) {
    return IntStream.range(0, rows)
        .mapToObj(
            row ->
                IntStream.range(0, columns)
                    .mapToDouble(column -> entry.applyAsDouble(row, column))
                    .toArray())
        .toArray(double[][]::new);
  }
}
