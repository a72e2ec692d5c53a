package io.fleetgov.fleet.internal.summary;

import io.fleetgov.avro.DecisionFrame;
import io.fleetgov.avro.TelemetryFrame;
import io.fleetgov.core.AirPathPlant;
import io.fleetgov.core.Model;
import io.fleetgov.core.Plant;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.Budget;
import io.fleetgov.core.internal.robust.StateEstimation;
import io.fleetgov.fleet.internal.evaluation.FrameEvaluator;
import io.fleetgov.fleet.internal.evaluation.FrameFaults;
import io.fleetgov.fleet.internal.evaluation.ObservedFrame;
import io.fleetgov.fleet.internal.release.Lineup;
import io.fleetgov.fleet.internal.release.NumberedModel;
import java.time.Instant;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** Decisions of made-up telemetry, by the real evaluator. */
public final class TestDecisions {
  static final Plant PLANT = new AirPathPlant();
  static final PlantSpec SPEC = PLANT.spec();

  /** No model in service, and in the shadow one so cautious that it stalls. */
  private static final FrameEvaluator EVALUATOR =
      new FrameEvaluator(
          StateEstimation.direct(PLANT),
          Budget.NONE,
          new Lineup(
              1,
              NumberedModel.baseline(SPEC),
              null,
              0,
              List.of(new NumberedModel(2, Model.baseline(SPEC).withMbar(10, 20, 0)))));

  private static final FrameSummariser SUMMARISER = new FrameSummariser(PLANT);

  private TestDecisions() {}

  /** At rest at 150 A, and asked for 151 A. */
  public static DecisionFrame atRest(String vehicleId, int samples) {
    return decide(vehicleId, 0, Collections.nCopies(samples, 151.0), List.of());
  }

  public static FrameSummariser.Summed sum(DecisionFrame frame) {
    return SUMMARISER.sum(frame, new FrameFaults(), FrameSummariser.EstimatorStore.inMemory());
  }

  /**
   * Three vehicles take turns. They apply their raw demands, some of which lie outside the window.
   */
  static List<DecisionFrame> random(Random random, int frames) {
    return IntStream.range(0, frames)
        .mapToObj(
            i -> {
              List<Double> demandsA = random.doubles(4, 100, 320).boxed().toList();
              return decide(
                  "car-" + i % 3,
                  150L * (i / 3),
                  demandsA,
                  demandsA.stream().map(SPEC.window()::clamp).toList());
            })
        .toList();
  }

  private static DecisionFrame decide(
      String vehicleId, long firstSequence, List<Double> demandsA, List<Double> appliedA) {
    int samples = demandsA.size();
    TelemetryFrame frame =
        TelemetryFrame.newBuilder()
            .setVehicleId(vehicleId)
            .setTripId("trip")
            .setTripStart(Instant.EPOCH)
            .setFirstSequence(firstSequence)
            .setPlantId(SPEC.id())
            .setPlantHash(SPEC.parameterHash())
            .setRelease(1)
            .setTimeS(
                IntStream.range(0, samples).mapToObj(i -> 0.01 * (firstSequence + i)).toList())
            .setState(
                Arrays.stream(PLANT.equilibrium(150))
                    .mapToObj(value -> Collections.nCopies(samples, value))
                    .toList())
            .setPreviousA(Collections.nCopies(samples, 150.0))
            .setDemandA(demandsA)
            .setAppliedA(appliedA)
            .build();
    return EVALUATOR.decide(ObservedFrame.direct(frame, PLANT), FrameEvaluator.Depth.LABELLED, 0);
  }
}
