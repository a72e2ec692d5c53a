package io.fleetgov.trainer.internal;

import io.fleetgov.core.Model;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.Rms;
import io.fleetgov.core.internal.textbook.Nominal;
import io.fleetgov.trainer.internal.weka.Example;
import java.util.Arrays;
import java.util.List;

/**
 * The examples of one training, by split. The target is the label's step from the previous command.
 */
record TrainingData(List<Example> train, List<Example> validation, List<Example> test) {
  static Example example(double[] state, double previousA, double demandA, double labelA) {
    double[] features = Arrays.copyOf(state, state.length + 2);
    features[state.length] = previousA;
    features[state.length + 1] = demandA;
    return new Example(features, labelA - previousA);
  }

  /** The RMS gap in A between a model's nominal and the label; NaN for no examples. */
  static double nominalGapA(PlantSpec plant, Model model, List<Example> examples) {
    Nominal nominal = new Nominal(plant, model);

    Rms gap = new Rms();
    for (Example example : examples) {
      double[] features = example.features();
      int states = features.length - 2;
      double previousA = features[states];
      double nominalA =
          nominal.command(Arrays.copyOf(features, states), previousA, features[states + 1]);
      gap.add(nominalA - previousA - example.target());
    }
    return gap.value();
  }
}
