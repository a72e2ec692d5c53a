package io.fleetgov.producers.internal.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.hivemq.client.mqtt.MqttClient;
import com.hivemq.client.mqtt.MqttClientSslConfig;
import com.hivemq.client.mqtt.mqtt5.Mqtt5ClientBuilder;
import com.hivemq.client.mqtt.mqtt5.exceptions.Mqtt5ConnAckException;
import com.hivemq.client.mqtt.mqtt5.exceptions.Mqtt5PubAckException;
import com.hivemq.client.mqtt.mqtt5.exceptions.Mqtt5SubAckException;
import com.hivemq.client.mqtt.mqtt5.message.auth.Mqtt5SimpleAuth;
import com.hivemq.client.mqtt.mqtt5.message.connect.connack.Mqtt5ConnAckReasonCode;
import io.fleetgov.core.internal.Text;
import io.fleetgov.kafka.internal.Causes;
import io.fleetgov.schemas.internal.BadInputException;
import io.fleetgov.schemas.internal.UserOption;
import io.fleetgov.schemas.internal.files.KeyText;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLException;
import javax.net.ssl.TrustManagerFactory;
import org.jspecify.annotations.Nullable;

/** How to reach an MQTT 5 broker and log in, and what its refusals mean. */
public final class MqttBroker {
  /** A link that dies in silence is given up after twice this long. */
  public static final int KEEP_ALIVE_S = 30;

  /** How long a command waits at its start for the broker to answer. */
  public static final Duration PATIENCE = Duration.ofSeconds(15);

  private static final Pattern ADDRESS =
      Pattern.compile(
          "(tcp|mqtt|ssl|mqtts)://([\\w.-]+|\\[[\\p{XDigit}:.]+])(?::([1-9]\\d{0,4}))?/?",
          Pattern.CASE_INSENSITIVE);
  private static final Set<Mqtt5ConnAckReasonCode> PASSING =
      Set.of(
          Mqtt5ConnAckReasonCode.SERVER_UNAVAILABLE,
          Mqtt5ConnAckReasonCode.SERVER_BUSY,
          Mqtt5ConnAckReasonCode.QUOTA_EXCEEDED,
          Mqtt5ConnAckReasonCode.CONNECTION_RATE_EXCEEDED);

  private final String address;
  private final String host;
  private final int port;
  private final @Nullable MqttClientSslConfig tls;
  private final byte @Nullable [] password;

  /**
   * Checks the address, and asks nothing of the broker.
   *
   * @param authorities null for those that the JVM trusts
   * @param identity a client certificate, if the broker asks for one
   */
  public MqttBroker(
      String address,
      @Nullable TrustManagerFactory authorities,
      @Nullable KeyManagerFactory identity,
      @Nullable Path passwordFile) {
    Matcher parts = ADDRESS.matcher(address);
    if (!parts.matches() || (parts.group(3) != null && Integer.parseInt(parts.group(3)) > 65_535)) {
      // It is not quoted, since it may have a password in it.
      throw new BadInputException(
          UserOption.MQTT + " must be tcp://HOST:PORT, or ssl://HOST:PORT for TLS");
    }
    boolean secure = Set.of("ssl", "mqtts").contains(parts.group(1).toLowerCase(Locale.ROOT));
    if (!secure && (authorities != null || identity != null)) {
      throw new BadInputException(
          "certificates are for TLS, so " + UserOption.MQTT + " must begin with ssl://");
    }
    this.address = address;
    host = parts.group(2).replaceAll("[\\[\\]]", "");
    port = parts.group(3) != null ? Integer.parseInt(parts.group(3)) : secure ? 8883 : 1883;
    tls =
        secure
            ? MqttClientSslConfig.builder()
                .trustManagerFactory(authorities)
                .keyManagerFactory(identity)
                .handshakeTimeout(KEEP_ALIVE_S, TimeUnit.SECONDS)
                .build()
            : null;
    password = passwordFile == null ? null : passwordIn(passwordFile);
  }

  private static byte[] passwordIn(Path file) {
    List<String> lines = KeyText.read(file).lines().filter(line -> !line.isBlank()).toList();
    if (lines.size() != 1 || lines.get(0).length() > 16_000) {
      throw new BadInputException(file + ": it must hold the password alone, on one line");
    } else if (!lines.get(0).equals(lines.get(0).strip())) {
      throw new BadInputException(file + ": the password begins or ends with a space; remove it");
    }
    return lines.get(0).getBytes(UTF_8);
  }

  public Mqtt5ClientBuilder newClient(String clientId, String user) {
    var login = Mqtt5SimpleAuth.builder().username(user);
    return MqttClient.builder()
        .useMqttVersion5()
        .identifier(clientId)
        .serverHost(host)
        .serverPort(port)
        .sslConfig(tls)
        .simpleAuth((password == null ? login : login.password(password)).build());
  }

  /** Empty unless the user must mend something before a connection can succeed. */
  public Optional<BadInputException> refusalIn(Throwable failure) {
    for (Throwable cause : Causes.of(failure).toList()) {
      if (cause instanceof Mqtt5ConnAckException refused
          && !PASSING.contains(refused.getMqttMessage().getReasonCode())) {
        return Optional.of(
            new BadInputException(
                this
                    + " refused the login ("
                    + refused.getMqttMessage().getReasonCode()
                    + "); check the user and the password, and that it speaks MQTT 5"));
      } else if (cause instanceof SSLException && !Text.oneLine("" + cause).contains("timed out")) {
        return Optional.of(
            new BadInputException(
                "no TLS connection to "
                    + this
                    + "; check "
                    + UserOption.MQTT_CA
                    + ", that its certificate has that name, and the client's own if it asks for one ("
                    + Causes.root(cause).getMessage()
                    + ")"));
      } else if (cause instanceof Mqtt5SubAckException || cause instanceof Mqtt5PubAckException) {
        return Optional.of(
            new BadInputException(
                this
                    + " refuses this user a topic; docs/guides/connecting.md has the ACL that it needs"));
      }
    }
    return Optional.empty();
  }

  /** The one error that ends a command whose first connection has failed. */
  public RuntimeException explain(Throwable failure) {
    return refusalIn(failure)
        .<RuntimeException>map(refusal -> refusal)
        .orElseGet(
            () ->
                new IllegalStateException(
                    "no answer from "
                        + this
                        + "; check "
                        + UserOption.MQTT
                        + ", and whether its port needs ssl:// or a client certificate ("
                        + Causes.root(failure).getMessage()
                        + ")"));
  }

  @Override
  public String toString() {
    return "the MQTT broker at " + address;
  }
}
