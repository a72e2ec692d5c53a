package io.fleetgov.vector.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.fleetgov.core.AirPathPlant;
import io.fleetgov.core.DecisionBatch;
import io.fleetgov.core.Governor;
import io.fleetgov.core.Governors;
import io.fleetgov.core.Model;
import io.fleetgov.core.Plant;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.SampleBatch;
import io.fleetgov.core.Status;
import io.fleetgov.core.internal.RandomModels;
import io.fleetgov.core.internal.loop.Excursions;
import io.fleetgov.core.internal.loop.Scenario;
import io.fleetgov.core.internal.loop.SimulatedPlant;
import io.fleetgov.core.internal.profile.DemandProfile;
import io.fleetgov.core.internal.profile.Driving;
import io.fleetgov.core.internal.profile.LoadFollowing;
import io.fleetgov.core.internal.profile.Profiles;
import io.fleetgov.core.internal.robust.Observer;
import io.fleetgov.core.internal.robust.StateEstimation;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/**
 * Fleets in closed loop under the bounded governor, each with a random model and budget. With
 * {@code -Pproof} they drive 100 million samples. The plant steps on its plain equations.
 */
class BoundedSafetyTest {
  private static final Plant PLANT = new AirPathPlant();
  private static final PlantSpec SPEC = PLANT.spec();
  private static final int VEHICLES = 50;
  private static final int SAMPLES = 1_000;

  private record Drive(long violations, long decisions, long moves) {
    Drive plus(Drive other) {
      return new Drive(
          violations + other.violations, decisions + other.decisions, moves + other.moves);
    }
  }

  @Test
  void withAnyModelNoSampleViolates() {
    int fleets = Boolean.getBoolean("fleetgov.proof") ? 2_000 : 3;
    Drive all =
        IntStream.range(0, fleets)
            .parallel()
            .mapToObj(BoundedSafetyTest::drive)
            .reduce(Drive::plus)
            .orElseThrow();
    System.out.printf("%d samples: %s%n", (long) fleets * VEHICLES * SAMPLES, all);
    assertThat(all.violations).isZero();
    // A governor that never moved would be safe too.
    assertThat(all.moves).isGreaterThan(all.decisions * 8 / 10);
  }

  private static Drive drive(int seed) {
    SplittableRandom random = new SplittableRandom(seed).split();
    Model model =
        seed % 10 == 9
            ? Model.baseline(SPEC)
            : RandomModels.withRandomWeightsAndBounds(SPEC, random);
    Governor governor = Governors.bounded(PLANT, model, seed % 4 == 2 ? random.nextInt(1, 5) : 2);
    List<SimulatedPlant> vehicles =
        Stream.generate(() -> new SimulatedPlant(PLANT, Scenario.ideal(profile(random))))
            .limit(VEHICLES)
            .toList();
    SampleBatch samples = new SampleBatch(SPEC, VEHICLES);
    DecisionBatch decisions = new DecisionBatch(SPEC, VEHICLES);
    Observer observer = StateEstimation.direct(PLANT).newObserver();
    Excursions excursions = new Excursions(SPEC);
    long decided = 0;
    long moves = 0;
    for (int step = 0; step < SAMPLES; step++) {
      for (int i = 0; i < VEHICLES; i++) {
        vehicles.get(i).observe(observer, samples, i);
      }
      governor.decide(samples, decisions);
      for (int i = 0; i < VEHICLES; i++) {
        double commandA = decisions.command()[i];
        decided += decisions.status()[i] == Status.STEADY ? 0 : 1;
        moves += commandA == samples.previous()[i] ? 0 : 1;
        excursions.add(vehicles.get(i), commandA);
        vehicles.get(i).apply(commandA);
      }
    }
    return new Drive(excursions.violations(), decided, moves);
  }

  /** Generated driving, or levels that often reverse the command while it rides a limit. */
  private static DemandProfile profile(SplittableRandom random) {
    List<Driving> kinds = List.of(Driving.values());
    int kind = random.nextInt(kinds.size() + 2);
    if (kind < kinds.size()) {
      return kinds.get(kind).generate(random.nextLong(), 10, LoadFollowing.DEFAULT, SPEC.window());
    }
    return Profiles.ofLevels(
        random.nextDouble(0.05, 1.5),
        random.doubles(200, 80, 345).map(SPEC.window()::clamp).toArray());
  }
}
