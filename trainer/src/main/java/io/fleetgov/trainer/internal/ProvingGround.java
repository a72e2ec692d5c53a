package io.fleetgov.trainer.internal;

import io.fleetgov.avro.DatasetRow;
import io.fleetgov.avro.DemandRecording;
import io.fleetgov.core.Model;
import io.fleetgov.core.Plant;
import io.fleetgov.core.internal.Text;
import io.fleetgov.core.internal.robust.RobustPlant;
import io.fleetgov.core.internal.tuning.Tuner;
import io.fleetgov.core.internal.tuning.Tuning;
import io.fleetgov.schemas.internal.BadInputException;
import java.util.List;
import org.apache.commons.math3.stat.StatUtils;

/** Where one round's models are tuned and judged. */
final class ProvingGround {
  final TrainingData data;

  /** Empty unless the fleet is governed robustly. */
  final double[] margins;

  final Tuner tuner;
  private final Judge judge;

  ProvingGround(
      Plant plant,
      DrawnRows rows,
      double[] margins,
      List<DemandRecording> recordings,
      Tuning tuning) {
    this.margins = margins;
    data = rows.labelled(plant, margins);
    Plant driven = margins.length == 0 ? plant : likeTheFleet(plant, rows, margins);
    tuner = tuning.on(driven, TrainerProfiles.tuning(driven, recordings));
    judge = new Judge(driven);
  }

  Scorecard score(Model model) {
    return judge.score(model, data.test());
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
