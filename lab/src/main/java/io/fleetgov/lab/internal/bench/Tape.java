package io.fleetgov.lab.internal.bench;

import io.fleetgov.avro.TelemetryFrame;
import io.fleetgov.core.Plant;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.Budget;
import io.fleetgov.core.internal.loop.Scenario;
import io.fleetgov.core.internal.loop.SimulatedPlant;
import io.fleetgov.core.internal.profile.DemandProfile;
import io.fleetgov.core.internal.robust.StateEstimation;
import io.fleetgov.fleet.internal.release.Lineup;
import io.fleetgov.producers.internal.fleet.SimulatedFleet;
import io.fleetgov.schemas.internal.format.FrameLimits;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** One simulated vehicle's telemetry, recorded under the guarded governor with no network. */
public record Tape(List<TelemetryFrame> frames) {
  /** Drives the vehicles together, and returns a tape for each. */
  public static List<Tape> record(Plant plant, List<DemandProfile> profiles, double durationS) {
    Map<String, Tape> tapes = new TreeMap<>();
    Lineup baseline = Lineup.baseline(plant.spec());
    SimulatedFleet fleet =
        new SimulatedFleet(
            StateEstimation.direct(plant),
            Budget.NONE,
            Scenario.ideal(profiles),
            "tape",
            FrameLimits.DEFAULT_SAMPLES,
            () -> baseline,
            frame ->
                tapes
                    .computeIfAbsent(frame.getVehicleId(), id -> new Tape(new ArrayList<>()))
                    .frames
                    .add(frame));
    for (long step = SimulatedPlant.samplesIn(durationS, plant.spec()); step > 0; step--) {
      fleet.step();
    }
    fleet.flush();
    return List.copyOf(tapes.values());
  }

  /** Every sample, in order. */
  public Stream<Sample> samples(PlantSpec plant) {
    return frames.stream()
        .flatMap(
            frame ->
                IntStream.range(0, frame.getTimeS().size())
                    .mapToObj(i -> Sample.of(frame, i, plant)));
  }
}
