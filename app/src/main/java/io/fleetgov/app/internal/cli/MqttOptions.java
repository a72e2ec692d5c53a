package io.fleetgov.app.internal.cli;

import io.fleetgov.producers.internal.mqtt.MqttBroker;
import io.fleetgov.producers.internal.mqtt.TlsFiles;
import io.fleetgov.schemas.internal.BadInputException;
import java.nio.file.Path;
import javax.net.ssl.KeyManagerFactory;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that say how to reach an MQTT broker. */
@FlagGroup("Reaching MQTT")
final class MqttOptions {
  @Option(
      names = "--mqtt",
      paramLabel = "URI",
      description = "The MQTT 5 broker: tcp://HOST:PORT, or ssl://HOST:PORT for TLS.")
  @Nullable String address;

  @Option(
      names = "--mqtt-ca",
      paramLabel = "FILE",
      description = "The authority that signed its certificate, in PEM (default: the JVM's own).")
  @Nullable Path authorities;

  @Option(
      names = "--mqtt-password-file",
      paramLabel = "FILE",
      description = "A file that holds the password.")
  @Nullable Path passwordFile;

  MqttBroker broker(@Nullable KeyManagerFactory identity) {
    if (address == null) {
      throw new BadInputException("give --mqtt tcp://HOST:PORT, or ssl://HOST:PORT for TLS");
    }
    return new MqttBroker(
        address,
        authorities == null ? null : TlsFiles.trusting(authorities),
        identity,
        passwordFile);
  }
}
