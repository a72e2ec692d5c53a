package io.fleetgov.trainer.internal.onnx;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;

/** An ONNX model of 64-bit floats in the making. The numbers are the fields of onnx.proto. */
final class OnnxGraph {
  private static final int IR_VERSION = 7;
  private static final int OPSET = 13;
  private static final int DOUBLE = 11;

  private final Proto graph = new Proto();
  private int values;

  /** Declares an input with a row for each sample, and returns its name. */
  String input(String name, int columns) {
    graph.add(11, table(name, columns));
    return name;
  }

  /** Makes a value of one column an output. */
  void output(String name, String value) {
    graph.add(1, new Proto().add(1, value).add(2, name).add(4, "Identity")).add(12, table(name, 1));
  }

  /** Adds a matrix, and returns its name. */
  String constant(double[]... rows) {
    ByteBuffer data =
        ByteBuffer.allocate(rows.length * rows[0].length * Double.BYTES)
            .order(ByteOrder.LITTLE_ENDIAN);
    Arrays.stream(rows).flatMapToDouble(Arrays::stream).forEach(data::putDouble);
    String name = "constant_" + values++;
    graph.add(
        5,
        new Proto()
            .add(1, rows.length)
            .add(1, rows[0].length)
            .add(2, DOUBLE)
            .add(8, name)
            .add(9, data.array()));
    return name;
  }

  /** Adds an operator, and returns the name of its result. */
  String apply(String operator, String... inputs) {
    Proto node = new Proto();
    Arrays.stream(inputs).forEach(input -> node.add(1, input));
    String name = operator.toLowerCase(Locale.ROOT) + "_" + values++;
    graph.add(1, node.add(2, name).add(4, operator));
    return name;
  }

  byte[] toModel(String name, long version, String description, Map<String, String> metadata) {
    Proto model =
        new Proto()
            .add(1, IR_VERSION)
            .add(2, "fleetgov")
            .add(5, version)
            .add(6, description)
            .add(7, graph.add(2, name))
            .add(8, new Proto().add(1, "").add(2, OPSET));
    metadata.forEach((key, value) -> model.add(14, new Proto().add(1, key).add(2, value)));
    return model.toBytes();
  }

  private static Proto table(String name, int columns) {
    Proto shape =
        new Proto().add(1, new Proto().add(2, "samples")).add(1, new Proto().add(1, columns));
    return new Proto()
        .add(1, name)
        .add(2, new Proto().add(1, new Proto().add(1, DOUBLE).add(2, shape)));
  }
}
