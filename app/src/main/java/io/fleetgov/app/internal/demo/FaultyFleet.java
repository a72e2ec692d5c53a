package io.fleetgov.app.internal.demo;

import io.fleetgov.avro.TelemetryFrame;
import io.fleetgov.core.Interval;
import io.fleetgov.core.Plant;
import io.fleetgov.core.internal.Budget;
import io.fleetgov.core.internal.PaperScale;
import io.fleetgov.core.internal.loop.Scenario;
import io.fleetgov.core.internal.robust.StateEstimation;
import io.fleetgov.core.internal.traits.PlantTraits;
import io.fleetgov.fleet.internal.release.Lineup;
import io.fleetgov.fleet.internal.release.ModelSource;
import io.fleetgov.producers.internal.fleet.SimulatedFleet;
import io.fleetgov.schemas.internal.format.FrameLimits;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.ObjLongConsumer;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Vehicles that drive soundly, but whose telemetry is spoiled on its way, each in a manner of its
 * own.
 */
public final class FaultyFleet {
  private static final int COSTLY_FRAMES = 30;

  /** Far more than a frame may have, yet few enough for the topic to take it. */
  private static final int OVERSIZED_SAMPLES = 10_000;

  private enum Fault {
    COSTLY,
    OVERSIZED,
    FUTURE_TRIP,
    CLOCK_AHEAD,
    CLOCK_AT_1970,
    WILD_TIME,
    RAW_DEMAND,
    NAN_SENSOR,
    DEAD_SENSOR
  }

  private final Plant plant;
  private final double costlyPreviousA;
  private final Optional<double[]> costlyState;
  private final ObjLongConsumer<TelemetryFrame> telemetry;
  private final SimulatedFleet fleet;
  private final Map<String, Fault> faults = new HashMap<>();
  private final Map<Fault, String> names = new EnumMap<>(Fault.class);
  private final Map<Fault, Long> framesSent = new EnumMap<>(Fault.class);

  /**
   * They take the sound vehicles' scenarios in turn.
   *
   * @param telemetry gets each frame, and what its vehicle takes for the present time in ms
   */
  public FaultyFleet(
      StateEstimation estimation,
      Budget budget,
      ModelSource models,
      List<Scenario> scenarios,
      String driveId,
      ObjLongConsumer<TelemetryFrame> telemetry) {
    plant = estimation.plant();
    costlyPreviousA = PaperScale.level(280, plant.spec().window());
    costlyState = PlantTraits.of(plant).costlyState(costlyPreviousA);
    this.telemetry = telemetry;
    List<Scenario> driven = new ArrayList<>();
    for (Fault fault : Fault.values()) {
      if (fault != Fault.COSTLY || costlyState.isPresent()) {
        faults.put(SimulatedFleet.vehicleId(driven.size()), fault);
        names.put(fault, nameInTheCanary(driven.size() + 1));
        driven.add(scenarios.get(driven.size() % scenarios.size()));
      }
    }
    fleet =
        new SimulatedFleet(
            estimation, budget, driven, driveId, FrameLimits.DEFAULT_SAMPLES, models, this::spoil);
  }

  /** Those that may send. */
  public static List<String> vehicleIds() {
    return IntStream.rangeClosed(1, Fault.values().length)
        .mapToObj(FaultyFleet::nameInTheCanary)
        .toList();
  }

  public void step() {
    fleet.step();
  }

  /** All are in every canary, where they could do the most harm. */
  private static String nameInTheCanary(int number) {
    return IntStream.iterate(0, suffix -> suffix + 1)
        .mapToObj(suffix -> "faulty-" + number + "-" + suffix)
        .filter(name -> Lineup.canaryRank(name) < 0.1)
        .findFirst()
        .orElseThrow();
  }

  private void spoil(TelemetryFrame frame) {
    Fault fault = Objects.requireNonNull(faults.get(frame.getVehicleId()));
    long number = framesSent.merge(fault, 1L, Long::sum);
    frame.setVehicleId(names.get(fault));
    long clockMs = System.currentTimeMillis();
    switch (fault) {
      case COSTLY -> {
        if (number == 1) {
          for (int i = 0; i < COSTLY_FRAMES; i++) {
            telemetry.accept(costly(frame, i), clockMs);
          }
        }
      }
      case OVERSIZED -> {
        if (number == 1) {
          Interval window = plant.spec().window();
          telemetry.accept(
              constant(
                  frame,
                  OVERSIZED_SAMPLES,
                  plant.equilibrium(window.at(0.5)),
                  window.at(0.5),
                  window.at(0.5)),
              clockMs);
        }
      }
      case FUTURE_TRIP -> {
        if (frame.getTripId().endsWith("-0")) {
          frame.setTripStart(frame.getTripStart().plus(Duration.ofDays(3_650)));
        }
      }
      case CLOCK_AHEAD -> {
        clockMs += Duration.ofHours(2).toMillis();
        frame.setTripStart(frame.getTripStart().plus(Duration.ofHours(2)));
      }
      case CLOCK_AT_1970 -> {
        clockMs = number;
        frame.setTripStart(Instant.EPOCH);
      }
      case WILD_TIME -> {
        if (frame.getFirstSequence() == 0) {
          frame.setTimeS(withFirst(-9.2e18, frame.getTimeS()));
        }
      }
      case RAW_DEMAND -> {
        List<Double> fullLoad =
            Collections.nCopies(frame.getTimeS().size(), plant.spec().window().max());
        if (number % 4 == 1) {
          frame.setDemandA(fullLoad);
          frame.setAppliedA(fullLoad);
        }
      }
      case NAN_SENSOR -> spoilASensor(frame, column -> withFirst(Double.NaN, column));
      case DEAD_SENSOR -> {
        Interval envelope = plant.spec().states().get(0).envelope();
        spoilASensor(
            frame, column -> Collections.nCopies(column.size(), Math.min(0, envelope.at(-0.1))));
      }
    }
    telemetry.accept(frame, clockMs);
  }

  /** A demand for the top of the window, from a state that the kernel cannot decide. */
  private TelemetryFrame costly(TelemetryFrame like, int number) {
    TelemetryFrame frame =
        constant(
            like,
            FrameLimits.MAX_SAMPLES,
            costlyState.orElseThrow(),
            costlyPreviousA,
            plant.spec().window().max());
    frame.setFirstSequence((long) number * FrameLimits.MAX_SAMPLES);
    return frame;
  }

  private TelemetryFrame constant(
      TelemetryFrame like, int samples, double[] state, double previousA, double demandA) {
    return TelemetryFrame.newBuilder(like)
        .setTripId(like.getTripId() + "-constant")
        .setFirstSequence(0)
        .setTimeS(IntStream.range(0, samples).mapToObj(i -> i * plant.spec().stepS()).toList())
        .setState(
            Arrays.stream(state).mapToObj(value -> Collections.nCopies(samples, value)).toList())
        .setPreviousA(Collections.nCopies(samples, previousA))
        .setDemandA(Collections.nCopies(samples, demandA))
        .setAppliedA(List.of())
        .build();
  }

  private static void spoilASensor(TelemetryFrame frame, UnaryOperator<List<Double>> spoiling) {
    List<List<Double>> state = new ArrayList<>(frame.getState());
    state.set(0, spoiling.apply(state.get(0)));
    frame.setState(state);
  }

  private static List<Double> withFirst(double value, List<Double> column) {
    return Stream.concat(Stream.of(value), column.stream().skip(1)).toList();
  }
}
