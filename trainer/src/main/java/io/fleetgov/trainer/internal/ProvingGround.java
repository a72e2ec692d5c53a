package io.fleetgov.trainer.internal;

import io.fleetgov.avro.DatasetRow;
import io.fleetgov.avro.DemandRecording;
import io.fleetgov.core.Model;
import io.fleetgov.core.Plant;
import io.fleetgov.core.internal.Budget;
import io.fleetgov.core.internal.Text;
import io.fleetgov.core.internal.profile.DemandProfile;
import io.fleetgov.core.internal.robust.RobustPlant;
import io.fleetgov.core.internal.tuning.BudgetTuner;
import io.fleetgov.core.internal.tuning.Tuner;
import io.fleetgov.core.internal.tuning.Tuning;
import io.fleetgov.schemas.internal.BadInputException;
import java.util.List;
import org.apache.commons.math3.stat.StatUtils;

/**
 * Where one round's models are chosen, tuned and judged, under the fleet's budget if it has one.
 */
final class ProvingGround {
  final TrainingData data;

  /** Empty unless the fleet is governed robustly. */
  final double[] margins;

  final Tuner tuner;

  private final Plant plant;
  private final Plant driven;
  private final Budget budget;
  private final Judge judge;
  private final CommandGap onValidation;
  private final CommandGap onTest;

  ProvingGround(
      Plant plant,
      Budget budget,
      DrawnRows rows,
      double[] margins,
      List<DemandRecording> recordings,
      Tuning tuning) {
    this.plant = plant;
    this.budget = budget;
    this.margins = margins;
    data = rows.labelled(plant, margins);
    driven = margins.length == 0 ? plant : likeTheFleet(plant, rows, margins);
    List<DemandProfile> profiles = TrainerProfiles.tuning(driven, recordings);
    // The bounded governor takes no Rbar, so whoever asks for one gets the paper's.
    tuner =
        budget.isSet() && tuning == Tuning.MBAR
            ? new BudgetTuner(driven, budget, profiles)
            : tuning.on(driven, profiles);
    judge = new Judge(driven, budget);
    onValidation = new CommandGap(plant, budget, margins, rows.validation(), data.validation());
    onTest = new CommandGap(plant, budget, margins, rows.test(), data.test());
  }

  /**
   * Under a budget, the network shows in the command. With none, the guard hides all but its cost.
   */
  String gapName() {
    return budget.isSet() ? "command gap" : "nominal gap";
  }

  double validationGapA(NetworkSearch.Fit fit) {
    return budget.isSet()
        ? onValidation.of(BudgetTuner.untuned(driven, fit.model()))
        : fit.validationGapA();
  }

  double testGapA(Model model) {
    return budget.isSet() ? onTest.of(model) : nominalGapA(model);
  }

  Scorecard score(Model model) {
    return judge.score(model, nominalGapA(model), testGapA(model));
  }

  private double nominalGapA(Model model) {
    return TrainingData.nominalGapA(plant.spec(), model, data.test());
  }

  /** With no bias, a closed loop would visit states unlike any that the network was trained on. */
  private static Plant likeTheFleet(Plant plant, DrawnRows rows, double[] margins) {
    double bias =
        StatUtils.percentile(
            rows.all().filter(DatasetRow::getEstimated).mapToDouble(DatasetRow::getBias).toArray(),
            50);
    return RobustPlant.resting(plant, bias, margins)
        .orElseThrow(
            () ->
                new BadInputException(
                    Text.format(
                        "with the fleet's bias of %.4g the plant has no admissible steady state; its parameters no longer fit",
                        bias)));
  }
}
