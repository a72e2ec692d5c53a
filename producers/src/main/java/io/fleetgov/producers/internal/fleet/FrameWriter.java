package io.fleetgov.producers.internal.fleet;

import io.fleetgov.avro.TelemetryFrame;
import io.fleetgov.core.PlantSpec;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Gathers one vehicle's samples into frames, and cuts its drive into trips. */
final class FrameWriter {
  private final PlantSpec plant;
  private final String vehicleId;
  private final String driveId;
  private final int frameSamples;
  private final int tripSamples;
  private final Consumer<TelemetryFrame> sink;

  /** Each is the state, then time, previous command, demand and applied command. */
  private final List<double[]> pending = new ArrayList<>();

  private Instant tripStart = Instant.EPOCH;
  private long samples;
  private long release;

  /** The trips are named after {@code driveId}, which the vehicle must not have used before. */
  FrameWriter(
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
  }

  /** A frame reports a single release, so a new one ends the frame in progress. */
  void switchTo(long newRelease) {
    flush();
    release = newRelease;
  }

  /** Takes a sample. The applied command is NaN for all samples or for none. */
  void add(double timeS, double[] state, double previousA, double demandA, double appliedA) {
    if (samples % tripSamples == 0) {
      // A simulation can outrun the clock, and the stamp must still put its trips in order.
      tripStart =
          Instant.ofEpochMilli(Math.max(System.currentTimeMillis(), tripStart.toEpochMilli() + 1));
    }
    pending.add(
        DoubleStream.concat(
                Arrays.stream(state), DoubleStream.of(timeS, previousA, demandA, appliedA))
            .toArray());
    samples++;
    if (pending.size() == frameSamples || samples % tripSamples == 0) {
      flush();
    }
  }

  /** Sends the frame in progress, however short. */
  void flush() {
    if (pending.isEmpty()) {
      return;
    }
    long first = samples - pending.size();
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
    pending.clear();
  }

  private List<Double> column(int index) {
    return pending.stream().map(sample -> sample[index]).toList();
  }
}
