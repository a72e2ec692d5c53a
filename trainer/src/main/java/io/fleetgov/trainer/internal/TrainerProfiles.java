package io.fleetgov.trainer.internal;

import io.fleetgov.avro.DemandRecording;
import io.fleetgov.core.Interval;
import io.fleetgov.core.Plant;
import io.fleetgov.core.internal.PaperScale;
import io.fleetgov.core.internal.plant.SteadyRange;
import io.fleetgov.core.internal.profile.DemandProfile;
import io.fleetgov.core.internal.profile.Driving;
import io.fleetgov.core.internal.profile.LoadFollowing;
import io.fleetgov.core.internal.profile.Profiles;
import io.fleetgov.core.internal.profile.Trace;
import io.fleetgov.core.internal.traits.PlantTraits;
import io.fleetgov.fleet.internal.evaluation.FrameFaults;
import io.fleetgov.schemas.internal.format.Columns;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The demands that models are tuned and judged on, and the paper's small datasets. */
public final class TrainerProfiles {
  /** Fleets mix their seed before use, so no simulated vehicle drives this one. */
  private static final long JUDGING_SEED = 20_250_101;

  /** Tuning drives its profiles many times over, so these two bound its cost. */
  private static final int RECORDINGS_TUNED_ON = 3;

  private static final double LONGEST_RECORDING_S = 10;

  private TrainerProfiles() {}

  /**
   * The {@link #steps}, and the harshest of the fleet's recordings. The steps stay, since a fleet
   * that has been gentle so far may not remain so.
   */
  static List<DemandProfile> tuning(Plant plant, List<DemandRecording> recordings) {
    Stream<DemandProfile> recorded =
        recordings.stream()
            .filter(recording -> hasSoundTimes(recording) && harshness(recording) > 0)
            .sorted(Comparator.comparingDouble(TrainerProfiles::harshness).reversed())
            .limit(RECORDINGS_TUNED_ON)
            .map(recording -> profileOf(recording, plant));
    return Stream.concat(Stream.of(steps(plant)), recorded).toList();
  }

  /**
   * A clock that jumps can leave times that no longer rise once they are counted from the first.
   */
  private static boolean hasSoundTimes(DemandRecording recording) {
    List<Double> timesS = recording.getTimeS();
    return timesS.stream().noneMatch(FrameFaults::isWildTime)
        && IntStream.range(1, timesS.size())
            .allMatch(i -> timesS.get(i) - timesS.get(0) > timesS.get(i - 1) - timesS.get(0));
  }

  /** The sum of the squares of the demand's changes. */
  private static double harshness(DemandRecording recording) {
    List<Double> demandsA = recording.getDemandA();
    return IntStream.range(1, demandsA.size())
        .mapToDouble(i -> Math.pow(demandsA.get(i) - demandsA.get(i - 1), 2))
        .sum();
  }

  private static DemandProfile profileOf(DemandRecording recording, Plant plant) {
    return Profiles.cut(
        Profiles.ofCurrent(
            new Trace(
                Columns.toArray(recording.getTimeS()), Columns.toArray(recording.getDemandA()))),
        LONGEST_RECORDING_S * PlantTraits.of(plant).slowness());
  }

  /** Some of each kind of generated driving. */
  static DemandProfile judging(Plant plant) {
    return Arrays.stream(Driving.values())
        .map(kind -> kind.generate(JUDGING_SEED, 20, LoadFollowing.DEFAULT, plant.spec().window()))
        .reduce(Profiles::join)
        .map(joined -> Profiles.slowed(joined, PlantTraits.of(plant).slowness()))
        .orElseThrow();
  }

  /** Large steps both ways across the window. */
  public static DemandProfile steps(Plant plant) {
    return levels(plant, 3, 150, 220, 280, 180, 250, 130, 280, 130, 200);
  }

  /** The paper's "limited" dataset: two small steps. */
  public static DemandProfile limited(Plant plant) {
    return levels(plant, 1, 180, 220, 220, 190, 190);
  }

  /** Its "partial" one: up across the window after 1 s, and down again after 4.5 s. */
  public static DemandProfile partial(Plant plant) {
    return levels(
        plant,
        0.5,
        IntStream.range(0, 20).mapToDouble(half -> half >= 2 && half < 9 ? 290 : 125).toArray());
  }

  /** From the paper's amperes and seconds. */
  private static DemandProfile levels(Plant plant, double holdS, double... levelsA) {
    Interval window = SteadyRange.of(plant).orElseThrow();
    return Profiles.ofLevels(
        holdS * PlantTraits.of(plant).slowness(),
        Arrays.stream(levelsA).map(levelA -> PaperScale.level(levelA, window)).toArray());
  }
}
