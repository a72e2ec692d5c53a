package io.fleetgov.logs.internal.files;

import io.fleetgov.avro.TelemetryFrame;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.Sha256;
import io.fleetgov.schemas.internal.format.FrameWriter;
import io.fleetgov.schemas.internal.format.TripMarks;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.function.DoublePredicate;

/** Turns a log into frames. A vehicle's trips are named by its samples, so they count only once. */
public final class LogFrames {

  /** Datasets are split by trip, and a log may be a single long run. */
  private static final int TRIP_SAMPLES = 6_000;

  /** Bounds what waits in half-filled frames, where a log has a great many vehicles. */
  private static final int ROWS_BETWEEN_FLUSHES = 1_000_000;

  private final TelemetryLog log;
  private final PlantSpec plant;
  private final FileSummary summary;
  private final Map<String, String> driveIds = new TreeMap<>();
  private long samples;
  private long taken;
  private double latestS = Double.NaN;
  private double parkedS;

  /**
   * Reads the log once, so that a file which must be refused is refused before any of it is sent.
   */
  public LogFrames(TelemetryLog log, PlantSpec plant) {
    this.log = log;
    this.plant = plant;
    Map<String, MessageDigest> digests = new HashMap<>();
    summary =
        log.read(
            sample -> {
              if (sample.isUsable()) {
                samples++;
                digests
                    .computeIfAbsent(sample.vehicleId(), id -> Sha256.newDigest())
                    .update(bytes(sample));
              }
            });

    String prefix =
        log.stateSource() == StateSource.ESTIMATED ? TripMarks.ESTIMATED_STATE : TripMarks.LOG;
    digests.forEach(
        (id, digest) ->
            driveIds.put(id, prefix + HexFormat.of().formatHex(digest.digest(), 0, 12)));
  }

  public StateSource stateSource() {
    return log.stateSource();
  }

  public FileSummary summary() {
    return summary;
  }

  /** The rows that are neither bad nor repeated. */
  public long samples() {
    return samples;
  }

  /**
   * Sends every usable row.
   *
   * @param awaitTime waits for a time of the log, and says whether to go on
   * @throws CancellationException if it says not to
   */
  public void send(int frameSamples, DoublePredicate awaitTime, Consumer<TelemetryFrame> sink) {
    cut(
        frameSamples,
        TRIP_SAMPLES,
        sample -> {
          if (!awaitTime.test(withoutParking(sample.timeS()))) {
            throw new CancellationException(
                "the replay was stopped; sending the log again completes it");
          }
        },
        sink);
  }

  /** Shows each usable sample to {@code watcher}, and then puts it in its vehicle's frame. */
  public void cut(
      int frameSamples,
      int tripSamples,
      Consumer<LogSample> watcher,
      Consumer<TelemetryFrame> sink) {
    Map<String, FrameWriter> writers = new LinkedHashMap<>();
    driveIds.forEach(
        (id, driveId) ->
            writers.put(id, new FrameWriter(plant, id, driveId, frameSamples, tripSamples, sink)));
    writers.values().forEach(writer -> writer.switchTo(FrameWriter.UNKNOWN_RELEASE));
    log.read(
        sample -> {
          if (!sample.isUsable()) {
            return;
          }
          watcher.accept(sample);
          Objects.requireNonNull(
                  writers.get(sample.vehicleId()), "the log changed while it was sent")
              .add(
                  sample.timeS(),
                  sample.state(),
                  sample.previousA(),
                  sample.demandA(),
                  sample.appliedA());
          if (++taken % ROWS_BETWEEN_FLUSHES == 0) {
            writers.values().forEach(FrameWriter::flushAndShrink);
          }
        });
    writers.values().forEach(FrameWriter::flush);
  }

  /** Nobody wants to wait while no vehicle drives. */
  private double withoutParking(double timeS) {
    parkedS += timeS - latestS > LogSample.PARKED_S ? timeS - latestS : 0;
    latestS = timeS < latestS ? latestS : timeS;
    return timeS - parkedS;
  }

  private static byte[] bytes(LogSample sample) {
    double[] state = sample.state();
    ByteBuffer bytes = ByteBuffer.allocate((state.length + 3) * Double.BYTES);
    bytes
        .asDoubleBuffer()
        .put(state)
        .put(sample.timeS())
        .put(sample.previousA())
        .put(sample.demandA());
    return bytes.array();
  }
}
