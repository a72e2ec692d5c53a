package io.fleetgov.trainer.internal.weka;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import weka.core.Attribute;
import weka.core.DenseInstance;
import weka.core.Instances;

/** Converts examples to Weka's tables. The target is the last attribute. */
final class WekaData {
  private WekaData() {}

  static Instances toInstances(List<Example> examples) {
    int inputs = examples.get(0).features().length;
    ArrayList<Attribute> attributes = new ArrayList<>();
    for (int input = 0; input < inputs; input++) {
      attributes.add(new Attribute("x" + input));
    }
    attributes.add(new Attribute("target"));
    Instances table = new Instances("examples", attributes, examples.size());
    table.setClassIndex(inputs);
    for (Example example : examples) {
      double[] row = Arrays.copyOf(example.features(), inputs + 1);
      row[inputs] = example.target();
      table.add(new DenseInstance(1, row));
    }
    return table;
  }
}
