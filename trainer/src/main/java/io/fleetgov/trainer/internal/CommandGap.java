package io.fleetgov.trainer.internal;

import io.fleetgov.avro.DatasetRow;
import io.fleetgov.core.DecisionBatch;
import io.fleetgov.core.Model;
import io.fleetgov.core.Plant;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.SampleBatch;
import io.fleetgov.core.internal.Budget;
import io.fleetgov.core.internal.Rms;
import io.fleetgov.core.internal.robust.StateEstimation;
import io.fleetgov.trainer.internal.weka.Example;
import java.util.List;

/** How far the commands of a governor with a budget are from the labels of some rows. */
final class CommandGap {
  private final StateEstimation estimation;
  private final Budget budget;
  private final double[] margins;
  private final List<DatasetRow> rows;
  private final List<Example> examples;

  /** The examples are those of the rows, labelled under these margins. */
  CommandGap(
      Plant plant, Budget budget, double[] margins, List<DatasetRow> rows, List<Example> examples) {
    estimation = new StateEstimation(plant, margins.length > 0);
    this.budget = budget;
    this.margins = margins;
    this.rows = rows;
    this.examples = examples;
  }

  /** The RMS, in which a refused proposal counts by the whole step that it loses. */
  double of(Model model) {
    PlantSpec governed = estimation.governed().spec();
    SampleBatch samples = DrawnRows.samplesOf(rows, governed);
    DecisionBatch decisions = new DecisionBatch(governed, rows.size());
    estimation
        .newGovernor(budget::newGovernor, model.withMargins(margins))
        .decide(samples, decisions);
    Rms gap = new Rms();
    for (int i = 0; i < rows.size(); i++) {
      gap.add(decisions.command()[i] - samples.previous()[i] - examples.get(i).target());
    }
    return gap.value();
  }
}
