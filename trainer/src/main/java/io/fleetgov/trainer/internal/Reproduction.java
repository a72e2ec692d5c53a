package io.fleetgov.trainer.internal;

import io.fleetgov.avro.DatasetSnapshot;
import io.fleetgov.avro.ModelRecord;
import io.fleetgov.avro.TrainingRecord;
import io.fleetgov.core.Model;
import io.fleetgov.core.Plant;
import io.fleetgov.core.internal.Text;
import io.fleetgov.dataset.internal.DatasetFolder;
import io.fleetgov.fleet.internal.release.ModelRecords;
import io.fleetgov.schemas.internal.BadInputException;
import io.fleetgov.schemas.internal.UserOption;
import io.fleetgov.schemas.internal.format.Columns;
import io.fleetgov.trainer.internal.weka.Learner;
import java.util.Arrays;
import java.util.List;

/** Trains a model's network again, from what its record says. */
public final class Reproduction {
  private Reproduction() {}

  /**
   * Whether the same data, settings and seed give the same weights and scaling, to the bit.
   *
   * @throws BadInputException if the folder lacks the dataset, or the record says too little
   */
  public static boolean givesSameNetwork(Plant plant, ModelRecord record, DatasetFolder folder) {
    TrainingRecord training = record.getTraining();
    Learner learner =
        Arrays.stream(Learner.values())
            .filter(known -> known.name().equals(training.getLearner()))
            .findFirst()
            .orElseThrow(
                () ->
                    new BadInputException(
                        "the model's learner, "
                            + Text.quote(training.getLearner())
                            + ", is not one of fleetgov's"));
    List<Integer> hiddenUnits = ModelRecords.hiddenUnits(record);
    Model model;
    try {
      model =
          new NetworkSearch(List.of(learner), List.of(hiddenUnits), List.of(training.getSeed()))
              .best(plant.spec(), data(plant, training, folder), () -> false)
              .model();
    } catch (IllegalArgumentException e) {
      throw new BadInputException(
          "no network can be fitted with the model's settings: " + e.getMessage(), e);
    }
    ModelRecord again =
        ModelRecords.describe(model, plant.spec())
            .setVersion(record.getVersion())
            .setCreated(record.getCreated())
            .setTraining(training)
            .build();
    return ModelRecords.haveSameNetwork(again, record);
  }

  private static TrainingData data(Plant plant, TrainingRecord training, DatasetFolder folder) {
    if (training.getDatasetVersion() == 0
        && training.getDatasetHash().equals(FactoryModel.DATASET)) {
      return FactoryModel.label(plant).split();
    } else if (training.getMaxTrainRows() < 1) {
      throw new BadInputException(
          "the model does not record how its rows were drawn, so it cannot be trained again");
    }
    DatasetSnapshot snapshot =
        folder
            .snapshot(training.getDatasetVersion())
            .filter(found -> found.getHash().equals(training.getDatasetHash()))
            .orElseThrow(
                () ->
                    new BadInputException(
                        folder.root()
                            + " lacks the dataset version "
                            + training.getDatasetVersion()
                            + " that the model was trained on; it has been pruned, or is under another "
                            + UserOption.DATA_DIR));
    return DrawnRows.load(
            plant.spec(),
            folder,
            snapshot,
            new DrawnRows.Draw(
                training.getSamplingSeed(),
                training.getMaxTrainRows(),
                training.getMaxHeldOutRows()))
        .labelled(plant, Columns.toArray(training.getLabelMargins()));
  }
}
