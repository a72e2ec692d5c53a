package io.fleetgov.app.internal.cli;

import io.fleetgov.app.internal.monitor.Monitor;
import io.fleetgov.kafka.internal.Cluster;
import io.fleetgov.producers.internal.fleet.Pacer;
import io.fleetgov.schemas.internal.format.FrameLimits;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags of the commands that send telemetry. */
final class SendOptions {
  @Mixin KafkaOptions kafka;
  @Mixin TopicOptions topics;
  @Mixin MonitorOptions monitoring;

  @Option(
      names = "--frame-samples",
      paramLabel = "N",
      description = "Samples in a telemetry frame.")
  int frameSamples = FrameLimits.DEFAULT_SAMPLES;

  int frameSamples() {
    return Limits.within("--frame-samples", frameSamples, 1, FrameLimits.MAX_SAMPLES);
  }

  /** Makes the missing topics, and has the monitor watch the cluster. */
  Cluster connect(Monitor monitor, String... needed) {
    return monitor.watch(topics.connect(kafka, needed));
  }

  static Pacer pacer(double speed) {
    return new Pacer(Limits.within("--speed", speed, 0, 1e6), StopSignal.listen());
  }
}
