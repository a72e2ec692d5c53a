package io.fleetgov.schemas.internal.format;

import java.nio.ByteBuffer;
import java.util.AbstractList;
import java.util.Arrays;
import java.util.List;
import java.util.RandomAccess;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Converts between the core's arrays and the lists of Avro's generated classes. */
public final class Columns {
  private Columns() {}

  /** An unmodifiable list with no box for each value. */
  private static final class Doubles extends AbstractList<Double> implements RandomAccess {
    private final double[] values;

    Doubles(double[] values) {
      this.values = values;
    }

    @Override
    public Double get(int index) {
      return values[index];
    }

    @Override
    public int size() {
      return values.length;
    }
  }

  /** Copies the values. */
  public static List<Double> toList(double[] values) {
    return toList(values, values.length);
  }

  /** Copies the first values. */
  public static List<Double> toList(double[] values, int count) {
    return new Doubles(Arrays.copyOf(values, count));
  }

  public static List<List<Double>> toLists(int count, IntFunction<double[]> column) {
    return IntStream.range(0, count).mapToObj(column).map(Columns::toList).toList();
  }

  public static double[] toArray(List<Double> values) {
    if (values instanceof Doubles doubles) {
      return doubles.values.clone();
    }
    double[] array = new double[values.size()];
    for (int i = 0; i < array.length; i++) {
      array[i] = values.get(i);
    }
    return array;
  }

  /** Copies what remains of a buffer, and leaves the buffer as it is. */
  public static byte[] toBytes(ByteBuffer buffer) {
    byte[] bytes = new byte[buffer.remaining()];
    buffer.duplicate().get(bytes);
    return bytes;
  }

  /** The values at some indices, which must rise. */
  public static <T> List<T> pick(List<T> values, int[] indices) {
    return indices.length == values.size()
        ? values
        : Arrays.stream(indices).mapToObj(values::get).toList();
  }

  /** One sample's value in each of several columns. */
  public static double[] row(List<List<Double>> columns, int sample) {
    double[] row = new double[columns.size()];
    for (int column = 0; column < row.length; column++) {
      row[column] = columns.get(column).get(sample);
    }
    return row;
  }
}
