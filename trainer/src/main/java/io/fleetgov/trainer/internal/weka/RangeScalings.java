package io.fleetgov.trainer.internal.weka;

import io.fleetgov.core.Scaling;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import weka.core.Instance;
import weka.core.Instances;

/** Scales each input, and then the target, to [-1, 1]. */
record RangeScalings(List<Scaling> all) {
  static RangeScalings of(Instances data) {
    return new RangeScalings(
        IntStream.range(0, data.numAttributes())
            .mapToObj(i -> rangeOf(data.attributeToDoubleArray(i)))
            .toList());
  }

  private static Scaling rangeOf(double[] values) {
    double min = Arrays.stream(values).min().orElseThrow();
    double max = Arrays.stream(values).max().orElseThrow();
    return new Scaling((min + max) / 2, max > min ? (max - min) / 2 : 1);
  }

  List<Scaling> inputs() {
    return all.subList(0, all.size() - 1);
  }

  Scaling target() {
    return all.get(all.size() - 1);
  }

  double[] scaled(Instance instance) {
    double[] row = new double[all.size()];
    Arrays.setAll(row, i -> all.get(i).toNetwork(instance.value(i)));
    return row;
  }
}
