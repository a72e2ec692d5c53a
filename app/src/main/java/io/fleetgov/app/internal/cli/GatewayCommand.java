package io.fleetgov.app.internal.cli;

import io.fleetgov.app.internal.monitor.Monitor;
import io.fleetgov.app.internal.monitor.ServiceMeters;
import io.fleetgov.core.internal.Text;
import io.fleetgov.kafka.internal.Cluster;
import io.fleetgov.producers.internal.gateway.Gateway;
import io.fleetgov.producers.internal.gateway.Shard;
import io.fleetgov.producers.internal.mqtt.TlsFiles;
import io.fleetgov.schemas.Topics;
import io.fleetgov.schemas.internal.BadInputException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "gateway",
    description = "Carry vehicles' telemetry from MQTT to Kafka, and releases back.",
    footer = "fleetgov gateway --mqtt tcp://127.0.0.1:1883")
final class GatewayCommand implements Runnable {
  private static final Pattern SHARD = Pattern.compile("(\\d{1,4})/(\\d{1,4})");

  @Mixin MqttOptions mqtt;

  @Option(names = "--mqtt-user", paramLabel = "NAME", description = "The user to log in as.")
  String user = "gateway";

  @Option(
      names = "--mqtt-cert",
      paramLabel = "FILE",
      description = "A client certificate to log in with, in PEM.")
  @Nullable Path certificate;

  @Option(
      names = "--mqtt-key",
      paramLabel = "FILE",
      description = "Its private key, in PEM (default: in the certificate's file).")
  @Nullable Path key;

  @Option(
      names = "--shard",
      paramLabel = "I/N",
      description = "Carry the I-th of N parts of the fleet, counted from 1.")
  String shard = "1/1";

  @Option(
      names = "--vehicle-rate",
      paramLabel = "BYTES_PER_S",
      description = "The most that one vehicle may send, on average over a minute.")
  int vehicleBytesPerS = Gateway.DEFAULT_VEHICLE_BYTES_PER_S;

  @Mixin KafkaOptions kafka;
  @Mixin TrustOptions trust;
  @Mixin TopicOptions topics;
  @Mixin MonitorOptions monitoring;

  @Override
  public void run() {
    Gateway.Settings settings = settings();
    try (Monitor monitor = monitoring.start()) {
      Cluster cluster =
          monitor.watch(
              topics.connect(kafka, Topics.TELEMETRY, Topics.DEAD_LETTERS, Topics.PACKAGES));
      StopSignal.serve(
          monitor, () -> ServiceMeters.add(monitor.meters(), new Gateway(cluster, settings)));
    }
  }

  private Gateway.Settings settings() {
    if (certificate == null && key != null) {
      throw new BadInputException("--mqtt-key needs --mqtt-cert");
    }
    return new Gateway.Settings(
        mqtt.broker(
            certificate == null
                ? null
                : TlsFiles.presenting(certificate, Objects.requireNonNullElse(key, certificate))),
        user,
        shard(),
        Limits.within("--vehicle-rate", vehicleBytesPerS, 1_000, 1_000_000_000),
        trust.optional());
  }

  private Shard shard() {
    Matcher parts = SHARD.matcher(shard);
    if (parts.matches()) {
      Shard given = new Shard(Integer.parseInt(parts.group(1)), Integer.parseInt(parts.group(2)));
      if (given.number() >= 1 && given.number() <= given.count()) {
        return given;
      }
    }
    throw new BadInputException(
        "--shard must be I/N with I from 1 to N, as in 2/3, not " + Text.quote(shard));
  }
}
