package io.fleetgov.app.internal.cli;

import io.fleetgov.producers.internal.fleet.Pacer;
import io.fleetgov.schemas.internal.format.FrameLimits;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags of the commands that send telemetry. */
final class SendOptions {
  @Mixin KafkaOptions kafka;

  @Option(
      names = "--frame-samples",
      paramLabel = "N",
      description = "Samples in a telemetry frame.")
  int frameSamples = FrameLimits.DEFAULT_SAMPLES;

  int frameSamples() {
    return Limits.within("--frame-samples", frameSamples, 1, FrameLimits.MAX_SAMPLES);
  }

  static Pacer pacer(double speed) {
    return new Pacer(Limits.within("--speed", speed, 0, 1e6), StopSignal.listen());
  }
}
