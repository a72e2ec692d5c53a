package io.fleetgov.lab.internal.bench;

import io.fleetgov.avro.TelemetryFrame;
import io.fleetgov.lab.internal.Rehearsal;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.stat.StatUtils;

/** Recorded drive cycles of 500 vehicles through Kafka, first flat out and then at fixed rates. */
final class PipelineBenchmark {
  private static final int VEHICLES = 500;
  private static final int FRAMES_A_TRIP = 20;

  /** The JVM goes on compiling for about this long, on the same two cores. */
  private static final Duration WARM_UP = Duration.ofSeconds(Rehearsal.IS_ON ? 0 : 25);

  private static final Duration FLAT_OUT = Duration.ofSeconds(Rehearsal.IS_ON ? 1 : 10);
  private static final Duration PACED = Duration.ofSeconds(Rehearsal.IS_ON ? 1 : 5);
  private static final double HALF_TARGET_SAMPLES_PER_S = 25_000;

  private final Rig rig;
  private final Workload workload;
  private long framesSent;

  PipelineBenchmark(Rig rig, Workload workload) {
    this.rig = rig;
    this.workload = workload;
  }

  void run(Results results) {
    sendFlatOut(WARM_UP);
    long doneBefore = rig.done();
    long startNs = System.nanoTime();
    sendFlatOut(FLAT_OUT);
    double samplesPerS = (rig.done() - doneBefore) * 1e9 / (System.nanoTime() - startNs);
    List<Sample> samples = workload.samples(workload.cycleTapes());
    results.count("pipeline_vehicles", VEHICLES);
    results.measure(
        "pipeline_active_share",
        (double) samples.stream().filter(Sample::isActive).count() / samples.size());
    results.measure("pipeline_samples_per_s", samplesPerS);
    reportLatency(results, "latency_at_half_rate", samplesPerS / 2);
    reportLatency(results, "latency_at_25000", HALF_TARGET_SAMPLES_PER_S);
  }

  /** Goes on until something has come through, so that even a busy machine has a rate. */
  private void sendFlatOut(Duration time) {
    long doneBefore = rig.done();
    long endNs = System.nanoTime() + time.toNanos();
    while (System.nanoTime() < endNs || rig.done() == doneBefore) {
      rig.awaitRoom();
      rig.telemetry.accept(nextFrame());
    }
  }

  /** From when a frame was due, not from when it left, so that a stalled sender counts too. */
  private void reportLatency(Results results, String name, double samplesPerS) {
    rig.drain();
    Map<String, Long> dueNsByFrame = new HashMap<>();
    DoubleStream.Builder latenciesMs = DoubleStream.builder();
    rig.onDecisions(
        frame -> {
          Long dueNs =
              dueNsByFrame.remove(
                  key(frame.getVehicleId(), frame.getTripId(), frame.getSequence().get(0)));
          latenciesMs.add((System.nanoTime() - Objects.requireNonNull(dueNs)) / 1e6);
        });
    long periodNs = (long) (1e9 * Workload.BATCH_SAMPLES / samplesPerS);
    long startNs = System.nanoTime();
    for (long offsetNs = 0; offsetNs < PACED.toNanos(); offsetNs += periodNs) {
      long dueNs = startNs + offsetNs;
      rig.await(() -> System.nanoTime() >= dueNs);
      TelemetryFrame frame = nextFrame();
      dueNsByFrame.put(
          key(frame.getVehicleId(), frame.getTripId(), frame.getFirstSequence()), dueNs);
      rig.telemetry.accept(frame);
    }
    rig.drain();
    rig.onDecisions(frame -> {});
    double[] measuredMs = latenciesMs.build().toArray();
    results.measure(name + "_p50_ms", StatUtils.percentile(measuredMs, 50));
    results.measure(name + "_p99_ms", StatUtils.percentile(measuredMs, 99));
    results.measure(name + "_max_ms", StatUtils.max(measuredMs));
  }

  private static String key(String vehicleId, String tripId, long firstSequence) {
    return vehicleId + " " + tripId + " " + firstSequence;
  }

  /** The vehicles take turns. */
  private TelemetryFrame nextFrame() {
    int vehicle = (int) (framesSent % VEHICLES);
    long turn = framesSent++ / VEHICLES;
    TelemetryFrame frame = workload.cycleFrame(vehicle, VEHICLES, turn);
    return new TelemetryFrame(
        frame.getFormatVersion(),
        "car-" + vehicle,
        "trip-" + turn / FRAMES_A_TRIP,
        Instant.ofEpochSecond(turn / FRAMES_A_TRIP),
        turn % FRAMES_A_TRIP * Workload.BATCH_SAMPLES,
        frame.getPlantId(),
        frame.getPlantHash(),
        frame.getRelease(),
        frame.getTimeS(),
        frame.getState(),
        frame.getPreviousA(),
        frame.getDemandA(),
        frame.getAppliedA());
  }
}
