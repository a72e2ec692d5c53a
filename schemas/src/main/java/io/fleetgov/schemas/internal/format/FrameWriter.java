package io.fleetgov.schemas.internal.format;

import io.fleetgov.avro.TelemetryFrame;
import io.fleetgov.core.PlantSpec;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Gathers one vehicle's samples into frames, and cuts its drive into trips. */
public final class FrameWriter {
  /** The release of samples whose source does not say. */
  public static final long UNKNOWN_RELEASE = -1;

  private final PlantSpec plant;
  private final String vehicleId;
  private final String driveId;
  private final int frameSamples;
  private final int tripSamples;
  private final Consumer<TelemetryFrame> sink;

  /** The state, then time, previous command, demand and applied command. */
  private final double[][] columns;

  private int pending;

  private Instant tripStart = Instant.EPOCH;
  private long samples;
  private long release;

  /** The trips are named after {@code driveId}, which the vehicle must not have used before. */
  public FrameWriter(
      PlantSpec plant,
      String vehicleId,
      String driveId,
      int frameSamples,
      int tripSamples,
      Consumer<TelemetryFrame> sink) {
    this.plant = plant;
    this.vehicleId = vehicleId;
    this.driveId = driveId;
    this.frameSamples = frameSamples;
    this.tripSamples = tripSamples;
    this.sink = sink;
    // A log may name a great many vehicles once each, so columns start small.
    columns = new double[plant.stateCount() + 4][1];
  }

  /** A frame reports a single release, so a new one ends the frame in progress. */
  public void switchTo(long newRelease) {
    if (newRelease != release) {
      flush();
      release = newRelease;
    }
  }

  /** Takes a sample. The applied command is NaN for all samples or for none. */
  public void add(double timeS, double[] state, double previousA, double demandA, double appliedA) {
    if (samples % tripSamples == 0) {
      // A simulation can outrun the clock, and the stamp must still put its trips in order.
      tripStart =
          Instant.ofEpochMilli(Math.max(System.currentTimeMillis(), tripStart.toEpochMilli() + 1));
    }
    if (pending == columns[0].length) {
      Arrays.setAll(columns, i -> Arrays.copyOf(columns[i], Math.min(frameSamples, 2 * pending)));
    }
    for (int variable = 0; variable < state.length; variable++) {
      columns[variable][pending] = state[variable];
    }
    columns[state.length][pending] = timeS;
    columns[state.length + 1][pending] = previousA;
    columns[state.length + 2][pending] = demandA;
    columns[state.length + 3][pending] = appliedA;
    pending++;
    samples++;
    if (pending == frameSamples || samples % tripSamples == 0) {
      flush();
    }
  }

  /** Sends the frame in progress, however short. */
  public void flush() {
    if (pending == 0) {
      return;
    }
    long first = samples - pending;
    long trip = first / tripSamples;
    int states = plant.stateCount();
    List<Double> applied = column(states + 3);
    sink.accept(
        TelemetryFrame.newBuilder()
            .setVehicleId(vehicleId)
            .setTripId(driveId + "-" + trip)
            .setTripStart(tripStart)
            .setFirstSequence(first % tripSamples)
            .setPlantId(plant.id())
            .setPlantHash(plant.parameterHash())
            .setRelease(release)
            .setState(IntStream.range(0, states).mapToObj(this::column).toList())
            .setTimeS(column(states))
            .setPreviousA(column(states + 1))
            .setDemandA(column(states + 2))
            .setAppliedA(applied.get(0).isNaN() ? List.of() : applied)
            .build());
    pending = 0;
  }

  /** The same, and gives up the room that a frame takes. */
  public void flushAndShrink() {
    flush();
    Arrays.setAll(columns, i -> new double[1]);
  }

  private List<Double> column(int index) {
    return Columns.toList(columns[index], pending);
  }
}
