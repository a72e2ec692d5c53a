package io.fleetgov.trainer.internal.rollout;

import io.fleetgov.avro.DecisionFrame;
import io.fleetgov.avro.DecisionStatus;
import io.fleetgov.avro.ModelDecisions;
import io.fleetgov.avro.Stage;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.Text;
import io.fleetgov.schemas.internal.shadow.Comparison;
import io.fleetgov.schemas.internal.shadow.DecisionRecords;
import io.fleetgov.schemas.internal.shadow.Performance;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;

/** A candidate beside the model in service over some frames, and whether that shows a loss. */
final class TrialSums {
  /** Two good models differ by about this much from one stretch of driving to the next. */
  private static final double ALLOWED_RATIO = 1.1;

  /** Of the window: one wide miss can make a good model's mean gap this large, so it is no loss. */
  private static final double PROPOSAL_FLOOR_SHARE = 1e-5;

  /** The same for the command, which the guard itself leaves up to this far from the label. */
  private static final double COMMAND_FLOOR_SHARE = 2.5e-5;

  /** The same for deep violations and stalls, as a share of the active samples. */
  private static final double RATE_FLOOR = 1e-3;

  private final PlantSpec plant;
  private final long version;
  private final Comparison comparison;
  private final Performance appliedInCanary;
  private final Performance appliedElsewhere;

  /**
   * Whether the candidate has Rbar and the model in service Mbar, so that it is meant to be slower.
   */
  private boolean moreCautious;

  TrialSums(PlantSpec plant, long version) {
    this.plant = plant;
    this.version = version;
    comparison = new Comparison(plant);
    appliedInCanary = new Performance(plant);
    appliedElsewhere = new Performance(plant);
  }

  /** Takes a labelled frame that counts for the stage. */
  void add(DecisionFrame frame, Stage stage) {
    boolean inCanary = frame.getModelVersion() == version;
    if (stage == Stage.SHADOW || inCanary) {
      comparison.add(frame, version);
      moreCautious |=
          hasRbar(frame, version) && !hasRbar(frame, DecisionRecords.fleetVersion(frame));
    }
    // Where nothing is admissible, a violation says nothing of the model.
    if (stage == Stage.CANARY && !frame.getStatus().contains(DecisionStatus.HELD)) {
      DecisionRecords.applied(frame)
          .ifPresent(
              applied -> (inCanary ? appliedInCanary : appliedElsewhere).add(frame, applied));
    }
  }

  private static boolean hasRbar(DecisionFrame frame, long version) {
    return DecisionRecords.model(frame, version).filter(ModelDecisions::getRbarTuned).isPresent();
  }

  long samples() {
    return comparison.own().activeSamples();
  }

  String describe() {
    return Text.format(
        "mean proposal gap %.3g %s against %.3g, deep violations %d against %d, on %d samples",
        comparison.own().meanProposalGapA(),
        plant.commandUnit(),
        comparison.inService().meanProposalGapA(),
        comparison.own().deepViolations(),
        comparison.inService().deepViolations(),
        samples());
  }

  private record Measure(String name, double own, double reference, double floor) {}

  /** The first measure that is past {@code leeway} times its limit. */
  Optional<String> loss(double leeway) {
    Performance own = comparison.own();
    Performance serving = comparison.inService();
    double windowA = plant.window().max() - plant.window().min();
    Stream<Measure> ofProposals =
        moreCautious
            ? Stream.empty()
            : Stream.of(
                new Measure(
                    "mean proposal gap in " + plant.commandUnit(),
                    own.meanProposalGapA(),
                    serving.meanProposalGapA(),
                    PROPOSAL_FLOOR_SHARE * windowA),
                rate("stalls", own, serving, Performance::stalls));
    return Stream.of(
            Stream.of(
                rate(
                    "deep violations by applied commands",
                    appliedInCanary,
                    appliedElsewhere,
                    Performance::deepViolations),
                rate("deep violations by proposals", own, serving, Performance::deepViolations)),
            ofProposals,
            Stream.of(
                new Measure(
                    "command RMSE in " + plant.commandUnit(),
                    own.commandGap.value(),
                    serving.commandGap.value(),
                    COMMAND_FLOOR_SHARE * windowA)))
        .flatMap(measures -> measures)
        .filter(
            measure ->
                !(measure.own
                    <= leeway * Math.max(measure.floor, ALLOWED_RATIO * measure.reference)))
        .findFirst()
        .map(
            measure ->
                Text.format(
                    "%s: %.3g against %.3g in service, on %d samples",
                    measure.name, measure.own, measure.reference, samples()));
  }

  private static Measure rate(
      String name, Performance own, Performance reference, ToLongFunction<Performance> count) {
    ToDoubleFunction<Performance> perThousand =
        of -> 1e3 * count.applyAsLong(of) / Math.max(1, of.activeSamples());
    return new Measure(
        name + " in 1,000 samples",
        perThousand.applyAsDouble(own),
        perThousand.applyAsDouble(reference),
        1e3 * RATE_FLOOR);
  }
}
