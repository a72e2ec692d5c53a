package io.fleetgov.lab.internal.bench;

import io.fleetgov.avro.TelemetryFrame;
import io.fleetgov.core.Plant;
import io.fleetgov.core.internal.profile.DemandProfile;
import io.fleetgov.core.internal.profile.Driving;
import io.fleetgov.core.internal.profile.LoadFollowing;
import io.fleetgov.lab.internal.Rehearsal;
import io.fleetgov.producers.internal.fleet.FleetProfiles;
import io.fleetgov.schemas.internal.BadInputException;
import io.fleetgov.schemas.internal.UserOption;
import io.fleetgov.schemas.internal.format.FrameLimits;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** The driving that every benchmark shares: 240,000 samples, two thirds of them on drive cycles. */
public record Workload(
    Plant plant, List<DemandProfile> cycles, List<Tape> cycleTapes, List<Tape> stepTapes) {
  public static final int BATCH_SAMPLES = FrameLimits.DEFAULT_SAMPLES;

  /** Half from each kind of tape. */
  public static final int MIX_SAMPLES = 6_000;

  private static final int CYCLE_TAPES = 20;

  /** Each needs a tape. */
  public static final int MAX_CYCLES = CYCLE_TAPES;

  private static final int STEP_TAPES = 10;
  private static final double TAPE_S = Rehearsal.IS_ON ? 20 : 80;

  /** With no cycles given, city and highway driving are generated. */
  public static Workload record(Plant plant, List<DemandProfile> given) {
    List<DemandProfile> cycles =
        given.isEmpty()
            ? List.of(generate(plant, Driving.CITY, 1), generate(plant, Driving.HIGHWAY, 2))
            : given;
    List<DemandProfile> profiles = new ArrayList<>(FleetProfiles.sharing(CYCLE_TAPES, cycles));
    profiles.addAll(FleetProfiles.sharing(STEP_TAPES, List.of(generate(plant, Driving.STEPS, 3))));
    List<Tape> tapes = Tape.record(plant, profiles, TAPE_S);
    return new Workload(
        plant, cycles, tapes.subList(0, CYCLE_TAPES), tapes.subList(CYCLE_TAPES, tapes.size()));
  }

  static DemandProfile generate(Plant plant, Driving kind, long seed) {
    return kind.generate(seed, STEP_TAPES * TAPE_S, LoadFollowing.DEFAULT, plant.spec().window());
  }

  /** Each of a fleet's vehicles plays a tape round and round, from a place of its own. */
  TelemetryFrame cycleFrame(int vehicle, int vehicles, long turn) {
    List<TelemetryFrame> tape = cycleTapes.get(vehicle % cycleTapes.size()).frames();
    return tape.get((int) ((turn + vehicle * tape.size() / vehicles) % tape.size()));
  }

  List<Sample> samples(List<Tape> tapes) {
    return tapes.stream().flatMap(tape -> tape.samples(plant.spec())).toList();
  }

  List<Sample> allSamples() {
    return samples(Stream.concat(cycleTapes.stream(), stepTapes.stream()).toList());
  }

  /** Samples with {@code r != v_prev}, in runs of a batch's length taken evenly from the tapes. */
  public List<Sample> mix() {
    List<Sample> mix = new ArrayList<>();
    int runs = MIX_SAMPLES / 2 / BATCH_SAMPLES;
    for (List<Tape> tapes : List.of(cycleTapes, stepTapes)) {
      List<Sample> active = samples(tapes).stream().filter(Sample::isActive).toList();
      if (active.size() < MIX_SAMPLES / 2) {
        throw new BadInputException(
            "the demand of the profiles changes too seldom to measure governors on; give a drive cycle to "
                + UserOption.PROFILE);
      }
      for (int run = 0; run < runs; run++) {
        int first = run * (active.size() / runs);
        mix.addAll(active.subList(first, first + BATCH_SAMPLES));
      }
    }
    return mix;
  }
}
