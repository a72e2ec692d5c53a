package io.fleetgov.trainer.internal.rollout;

import io.fleetgov.avro.Candidate;
import io.fleetgov.avro.DecisionFrame;
import io.fleetgov.avro.Stage;
import io.fleetgov.avro.StageRules;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.Text;
import io.fleetgov.schemas.internal.shadow.Comparison;
import io.fleetgov.schemas.internal.shadow.DecisionRecords;
import io.fleetgov.schemas.internal.shadow.Performance;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** What the fleet's decisions have shown of one candidate in its present stage. */
final class Trial {
  /** Two good models differ by about this much from one stretch of driving to the next. */
  private static final double ALLOWED_RATIO = 1.1;

  /** Of the window: a gap this small is no loss, since the guard itself leaves as much. */
  private static final double GAP_FLOOR_SHARE = 2.5e-5;

  /** The same for deep violations and stalls, as a share of the active samples. */
  private static final double RATE_FLOOR = 1e-3;

  /** A canary is rolled back on a tenth of its samples if it is this far past a limit. */
  private static final double GLARING = 10;

  private final PlantSpec plant;
  private final Candidate candidate;
  private final Comparison comparison;
  private final Performance appliedInCanary;
  private final Performance appliedElsewhere;

  Trial(PlantSpec plant, Candidate candidate) {
    this.plant = plant;
    this.candidate = candidate;
    comparison = new Comparison(plant);
    appliedInCanary = new Performance(plant);
    appliedElsewhere = new Performance(plant);
  }

  /** Takes a labelled frame. */
  void add(DecisionFrame frame) {
    if (frame.getRelease() < candidate.getSinceRelease()) {
      return;
    }
    if (candidate.getStage() == Stage.SHADOW) {
      comparison.add(frame, candidate.getVersion());
    } else if (frame.getVehicleRelease() >= candidate.getSinceRelease()) {
      // A canary has proved nothing on a vehicle that has yet to take it.
      boolean inCanary = frame.getModelVersion() == candidate.getVersion();
      if (inCanary) {
        comparison.add(frame, candidate.getVersion());
      }
      DecisionRecords.applied(frame)
          .ifPresent(
              applied -> (inCanary ? appliedInCanary : appliedElsewhere).add(frame, applied));
    }
  }

  Assessment assess(StageRules rules, Instant now) {
    boolean canary = candidate.getStage() == Stage.CANARY;
    long needed = canary ? rules.getCanarySamples() : rules.getShadowSamples();
    long samples = comparison.own().activeSamples();
    Optional<String> loss = Optional.empty();
    if (samples >= needed) {
      loss = loss(1);
    } else if (canary && samples >= needed / GLARING) {
      loss = loss(GLARING);
    }
    if (loss.isPresent()) {
      return new Assessment(
          Assessment.Outcome.FAILED, samples, loss.get() + ", on " + samples + " samples");
    }
    double secondsLeft =
        rules.getStageS() - Duration.between(candidate.getSince(), now).toMillis() / 1e3;
    if (samples < needed) {
      return new Assessment(
          Assessment.Outcome.WAITING,
          samples,
          Text.format(
              "it has %d of %d samples%s",
              samples, needed, canary ? " from vehicles that run it" : ""));
    } else if (secondsLeft > 0 && rules.getStageS() > 0) {
      return new Assessment(
          Assessment.Outcome.WAITING,
          samples,
          Text.format("its stage lasts another %.0f s", Math.ceil(secondsLeft)));
    }
    return new Assessment(
        Assessment.Outcome.PASSED,
        samples,
        Text.format(
            "mean proposal gap %.3g A against %.3g, deep violations %d against %d, on %d samples",
            comparison.own().meanProposalGapA(),
            comparison.inService().meanProposalGapA(),
            comparison.own().deepViolations(),
            comparison.inService().deepViolations(),
            samples));
  }

  private record Measure(String name, double own, double reference, double floor) {}

  /** The first measure that is past {@code leeway} times its limit. */
  private Optional<String> loss(double leeway) {
    Performance own = comparison.own();
    Performance serving = comparison.inService();
    double floorA = GAP_FLOOR_SHARE * (plant.window().max() - plant.window().min());
    return Stream.of(
            rate(
                "deep violations by applied commands",
                appliedInCanary,
                appliedElsewhere,
                Performance::deepViolations),
            rate("deep violations by proposals", own, serving, Performance::deepViolations),
            new Measure(
                "mean proposal gap in A",
                own.meanProposalGapA(),
                serving.meanProposalGapA(),
                floorA),
            new Measure(
                "command RMSE in A", own.commandGap.value(), serving.commandGap.value(), floorA),
            rate("stalls", own, serving, Performance::stalls))
        .filter(
            measure ->
                !(measure.own
                    <= leeway * Math.max(measure.floor, ALLOWED_RATIO * measure.reference)))
        .findFirst()
        .map(
            measure ->
                Text.format(
                    "%s: %.3g against %.3g in service",
                    measure.name, measure.own, measure.reference));
  }

  private static Measure rate(
      String name,
      Performance own,
      Performance reference,
      java.util.function.ToLongFunction<Performance> count) {
    ToDoubleFunction<Performance> perThousand =
        of -> 1e3 * count.applyAsLong(of) / Math.max(1, of.activeSamples());
    return new Measure(
        name + " in 1,000 samples",
        perThousand.applyAsDouble(own),
        perThousand.applyAsDouble(reference),
        1e3 * RATE_FLOOR);
  }
}
