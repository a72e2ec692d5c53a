package io.fleetgov.schemas.internal.format;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Converts between the core's arrays and the lists of Avro's generated classes. */
public final class Columns {
  private Columns() {}

  public static List<Double> toList(double[] values) {
    return Arrays.stream(values).boxed().toList();
  }

  public static List<List<Double>> toLists(int count, IntFunction<double[]> column) {
    return IntStream.range(0, count).mapToObj(column).map(Columns::toList).toList();
  }

  public static double[] toArray(List<Double> values) {
    return values.stream().mapToDouble(Double::doubleValue).toArray();
  }

  /** The values at some indices. */
  public static <T> List<T> pick(List<T> values, int[] indices) {
    return Arrays.stream(indices).mapToObj(values::get).toList();
  }

  /** One sample's value in each of several columns. */
  public static double[] row(List<List<Double>> columns, int sample) {
    return columns.stream().mapToDouble(column -> column.get(sample)).toArray();
  }
}
