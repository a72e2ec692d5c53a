package io.fleetgov.app;

import io.fleetgov.avro.TelemetryFrame;
import io.fleetgov.core.AirPathPlant;
import io.fleetgov.core.Plant;
import java.time.Instant;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/** Made-up telemetry. */
public final class Frames {
  private static final Plant PLANT = new AirPathPlant();
  private static final double[] AT_150_A = PLANT.equilibrium(150);

  private Frames() {}

  /** The first frame of a trip, in which a vehicle at rest at 150 A is asked for a current. */
  public static TelemetryFrame atRest(String vehicle, String trip, int samples, double demandA) {
    return TelemetryFrame.newBuilder()
        .setVehicleId(vehicle)
        .setTripId(trip)
        .setTripStart(Instant.now())
        .setFirstSequence(0)
        .setPlantId(PLANT.spec().id())
        .setPlantHash(PLANT.spec().parameterHash())
        .setRelease(-1)
        .setTimeS(IntStream.range(0, samples).mapToObj(i -> 0.01 * i).toList())
        .setState(
            Arrays.stream(AT_150_A).mapToObj(value -> Collections.nCopies(samples, value)).toList())
        .setPreviousA(Collections.nCopies(samples, 150.0))
        .setDemandA(Collections.nCopies(samples, demandA))
        .setAppliedA(List.of())
        .build();
  }

  /**
   * Samples whose predictions the kernel cannot clear: at rest at 280 A, but for the integrator.
   */
  public static TelemetryFrame costly(String vehicle, String trip) {
    double[] state = PLANT.equilibrium(280);
    state[3] = 0.04;
    return TelemetryFrame.newBuilder(atRest(vehicle, trip, 1_000, 300))
        .setState(
            Arrays.stream(state).mapToObj(value -> Collections.nCopies(1_000, value)).toList())
        .setPreviousA(Collections.nCopies(1_000, 280.0))
        .build();
  }
}
