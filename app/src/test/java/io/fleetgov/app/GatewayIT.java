package io.fleetgov.app;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.hivemq.client.mqtt.datatypes.MqttQos;
import com.hivemq.client.mqtt.mqtt5.Mqtt5BlockingClient;
import com.hivemq.client.mqtt.mqtt5.exceptions.Mqtt5PubAckException;
import io.fleetgov.app.ecu.Tools;
import io.fleetgov.app.mqtt.Decided;
import io.fleetgov.app.mqtt.Mosquitto;
import io.fleetgov.avro.DecisionFrame;
import io.fleetgov.avro.TelemetryFrame;
import io.fleetgov.fleet.internal.release.KeyFiles;
import io.fleetgov.fleet.internal.release.Lineup;
import io.fleetgov.fleet.internal.release.NumberedModel;
import io.fleetgov.fleet.internal.release.ReleasePackage;
import io.fleetgov.fleet.internal.release.Signer;
import io.fleetgov.kafka.internal.Sender;
import io.fleetgov.kafka.internal.TopicDefaults;
import io.fleetgov.producers.internal.fleet.SimulatedFleet;
import io.fleetgov.producers.internal.gateway.Gateway;
import io.fleetgov.producers.internal.gateway.Shard;
import io.fleetgov.producers.internal.mqtt.Confirmation;
import io.fleetgov.producers.internal.mqtt.MqttTopics;
import io.fleetgov.schemas.Topics;
import io.fleetgov.schemas.Wire;
import io.fleetgov.stream.internal.Backlog;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.common.utils.Utils;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/**
 * The gateway between a real Mosquitto and a real Kafka. Its vehicles here send each frame once.
 */
class GatewayIT extends OnBroker {
  private static final List<String> SIMULATED =
      IntStream.range(0, 8).mapToObj(SimulatedFleet::vehicleId).toList();

  private Mosquitto mosquitto;

  /** A plain MQTT client under a vehicle's name. */
  private final class Vehicle implements AutoCloseable {
    final Set<Long> confirmed = ConcurrentHashMap.newKeySet();
    final List<byte[]> packages = new CopyOnWriteArrayList<>();
    final Mqtt5BlockingClient client;
    final String id;

    Vehicle(String id) {
      this.id = id;
      client = mosquitto.broker().newClient(id, id).buildBlocking();
      client.connect();
      listen(MqttTopics.confirmed(id), message -> confirmed.addAll(Confirmation.decode(message)));
      listen(MqttTopics.RELEASE, packages::add);
      opened(this);
    }

    void listen(String topic, Consumer<byte[]> handler) {
      client
          .toAsync()
          .subscribeWith()
          .topicFilter(topic)
          .callback(message -> handler.accept(message.getPayloadAsBytes()))
          .send()
          .join();
    }

    long send(byte[] value) {
      publish(MqttTopics.telemetry(id), value, false);
      return Confirmation.digestOf(value);
    }

    void publish(String topic, byte[] value, boolean retain) {
      client
          .publishWith()
          .topic(topic)
          .qos(MqttQos.AT_LEAST_ONCE)
          .retain(retain)
          .payload(value)
          .send();
    }

    @Override
    public void close() {
      if (client.getState().isConnected()) {
        client.disconnect();
      }
    }
  }

  static int partitionOf(String vehicleId) {
    return Utils.toPositive(Utils.murmur2(vehicleId.getBytes(UTF_8))) % TopicDefaults.PARTITIONS;
  }

  @BeforeEach
  void startMosquitto() throws IOException {
    mosquitto =
        opened(
            new Mosquitto(
                folder, Stream.concat(Stream.of("car", "van"), SIMULATED.stream()).toList()));
  }

  @Test
  void noVehicleSpeaksForAnotherOrExceedsItsBounds() throws Exception {
    Gateway gateway =
        opened(
            new Gateway(
                cluster,
                new Gateway.Settings(mosquitto.broker(), "gateway", Shard.WHOLE, 10_000, trust)));
    governor("state", 1);
    Vehicle car = new Vehicle("car");

    assertThatThrownBy(
            () -> car.publish(MqttTopics.telemetry("van"), frame("van", "forged"), false))
        .isInstanceOf(Mqtt5PubAckException.class);
    assertThatThrownBy(() -> car.publish(MqttTopics.RELEASE, new byte[1], true))
        .isInstanceOf(Mqtt5PubAckException.class);
    List<Long> digests =
        Stream.of(
                frame("car", "own"), frame("van", "forged"), new byte[0], new byte[(256 << 10) + 1])
            .map(car::send)
            .toList();
    until(() -> car.confirmed.containsAll(digests));
    until(() -> run("dead-letters", "list").json().get("dead_letters").asInt() == 3);
    assertThat(run("dead-letters", "list", "--key", "car").json().get("latest"))
        .map(letter -> letter.get("detail").asText())
        .containsExactlyInAnyOrder(
            "the frame came on the MQTT topic of 'car', but its vehicle_id is 'van'",
            "the frame is larger than the gateway's 256 KiB, and was not decoded",
            "the value is not in Avro single-object encoding");

    // An operator's resending does not make the forged frame the van's either.
    run("dead-letters", "resend", "--all", "--reason", "malformed").json();
    until(() -> run("dead-letters", "list").json().get("dead_letters").asInt() == 4);
    assertThat(read(Topics.DECISIONS, Wire.DECISION::decode))
        .extracting(DecisionFrame::getTripId)
        .containsExactly("own");

    IntStream.range(0, 20).forEach(i -> car.send(new byte[200_000]));
    Vehicle van = new Vehicle("van");
    long behindTheFlood = van.send(frame("van", "own"));
    until(() -> van.confirmed.contains(behindTheFlood));
    assertThat(gateway.frames(Gateway.Outcome.OVER_LIMIT)).isBetween(10L, 19L);
  }

  @Test
  void aFrameIsNeitherAcknowledgedNorConfirmedUntilKafkaHasIt() throws Exception {
    ServiceProcess gateway = launchGateway(mosquitto.flags(mosquitto.port));
    Vehicle car = new Vehicle("car");
    long first = car.send(frame("car", "first"));
    until(() -> car.confirmed.contains(first));

    int port = stopBroker();
    long second = car.send(frame("car", "second"));
    until(() -> gateway.metric("fleetgov_gateway_unacknowledged") == 1 && !gateway.isReady());
    gateway.close();
    assertThat(car.confirmed).doesNotContain(second);

    startBroker(port);
    ServiceProcess next = launchGateway(mosquitto.certificateFlags("gateway"));
    until(() -> car.confirmed.contains(second));
    assertThat(read(Topics.TELEMETRY, Wire.TELEMETRY::decode))
        .extracting(TelemetryFrame::getTripId)
        .containsExactly("first", "second");
    assertThat(gateway.log() + next.stop().err()).doesNotContain(Mosquitto.PASSWORD);
  }

  @Test
  void theNewestSoundPackageIsRetainedWhateverTheBrokerForgets() throws Exception {
    deploy(factoryModel());
    deploy(quietModel());
    byte[] newest = read(Topics.PACKAGES, bytes -> bytes).get(1);
    try (Sender sender = new Sender(cluster)) {
      Signer stranger = new Signer(List.of(KeyFiles.create(folder.resolve("other.key"))));
      sender.send(
          Topics.PACKAGES,
          "release",
          ReleasePackage.seal(Lineup.of(9, NumberedModel.baseline(SPEC)), SPEC, stranger));
      sender.flush();
    }
    Gateway gateway = gateway("gateway", Shard.WHOLE);
    Vehicle car = new Vehicle("car");
    until(() -> !car.packages.isEmpty());
    assertThat(gateway.whyNotReady()).get().asString().contains("the newest package is refused");

    new Vehicle("gateway-2").publish(MqttTopics.RELEASE, new byte[0], true);
    until(() -> car.packages.size() == 3);
    assertThat(car.packages).containsExactly(newest, new byte[0], newest);

    mosquitto.close();
    until(() -> !gateway.isConnected());
    mosquitto.start();
    Vehicle van = new Vehicle("van");
    until(() -> !van.packages.isEmpty());
    assertThat(van.packages).containsExactly(newest);
  }

  @Test
  void twoGatewaysShareASimulatedFleetAndKeepEachVehiclesOrder() throws Exception {
    deploy(factoryModel());
    List<Gateway> gateways =
        List.of(gateway("gateway", new Shard(1, 2)), gateway("gateway-2", new Shard(2, 2)));
    until(() -> gateways.stream().allMatch(gateway -> gateway.release() == 1));

    JsonNode fleet =
        withFlags(
                mosquitto.flags(mosquitto.port),
                "fleet",
                "--vehicles",
                8,
                "--duration",
                20,
                "--speed",
                0,
                "--public-key",
                folder.resolve("fleet.pub"))
            .json();
    governor("state", 1);
    until(() -> Backlog.frames(cluster) == 0);

    assertThat(counts(fleet, "samples_sent", "release", "violations"))
        .containsExactly(16_000, 1, 0);
    assertThat(
            counts(
                new Decided(cluster, SIMULATED::contains).figures().toJson(),
                "samples_decided_once",
                "samples_late"))
        .containsExactly(16_000, 0);
    // Each has four of the vehicles, with 40 frames each.
    assertThat(gateways)
        .allMatch(
            gateway ->
                Math.min(
                        gateway.frames(Gateway.Outcome.FORWARDED),
                        gateway.frames(Gateway.Outcome.OTHER_SHARD))
                    >= 160);
  }

  @Test
  void aMessageThatCannotBeParsedDoesNotStopTheFleet() throws Exception {
    Tools.require("mosquitto_pub");
    Gateway gateway = gateway("gateway", Shard.WHOLE);
    // Mosquitto passes this on, though the standard forbids a wildcard there.
    Tools.run(
        folder,
        "mosquitto_pub",
        "-h",
        "127.0.0.1",
        "-p",
        mosquitto.port,
        "--cafile",
        mosquitto.authority,
        "-u",
        "van",
        "-P",
        Mosquitto.PASSWORD,
        "-q",
        1,
        "-t",
        MqttTopics.telemetry("van"),
        "-m",
        "x",
        "-V",
        5,
        "-D",
        "publish",
        "response-topic",
        "a/#");
    Vehicle car = new Vehicle("car");
    byte[] frame = frame("car", "trip");
    until(() -> car.confirmed.contains(car.send(frame)));
    assertThat(gateway.whyNotReady()).isEmpty();
  }

  @Test
  void aWrongLoginOrCertificateGivesOneLine() throws Exception {
    Path wrong = Files.writeString(folder.resolve("wrong"), Mosquitto.PASSWORD + "x");
    String address = Mosquitto.address(mosquitto.port);
    Map<List<Object>, String> mistakes =
        Map.of(
            List.of(
                    "--mqtt",
                    address,
                    "--mqtt-ca",
                    mosquitto.authority,
                    "--mqtt-password-file",
                    wrong),
                "refused the login",
            List.of("--mqtt", address, "--mqtt-ca", mosquitto.certificate("stranger", List.of())),
                "no TLS connection",
            List.of(
                    "--mqtt",
                    address.replace("127.0.0.1", "localhost"),
                    "--mqtt-ca",
                    mosquitto.authority),
                "no TLS connection",
            List.of("--mqtt", "ssl://gateway:" + Mosquitto.PASSWORD + "@127.0.0.1"),
                "--mqtt must be",
            List.of(
                    "--mqtt",
                    "tcp://127.0.0.1:" + mosquitto.port,
                    "--mqtt-ca",
                    mosquitto.authority),
                "must begin with ssl://",
            List.of("--mqtt", address, "--mqtt-ca", wrong), "holds no certificate");
    mistakes.forEach(
        (flags, cause) -> {
          for (String command : List.of("gateway", "fleet")) {
            Run run = withFlags(flags, command, "--allow-unsigned");
            assertRefused(run, cause);
            assertThat(run.err()).hasLineCount(1).doesNotContain(Mosquitto.PASSWORD);
          }
        });
    assertRefused(withFlags(List.of(), "gateway"), "give --mqtt");
    Path padded = Files.writeString(folder.resolve("padded"), Mosquitto.PASSWORD + " \r\n");
    assertRefused(
        withFlags(List.of("--mqtt", address, "--mqtt-password-file", padded), "gateway"),
        "with a space");
    assertRefused(
        withFlags(mosquitto.flags(mosquitto.port), "gateway", "--mqtt-user", "car"),
        "the ACL that it needs");
    assertRefused(
        withFlags(mosquitto.flags(mosquitto.port), "gateway", "--shard", "0/2"), "--shard must be");
  }

  private Run withFlags(List<Object> flags, Object... command) {
    Stream<Object> json = command[0].equals("fleet") ? Stream.of("--json") : Stream.empty();
    return Run.in(
        Map.of("FLEETGOV_BOOTSTRAP_SERVER", cluster.bootstrapServers()),
        Stream.of(Arrays.stream(command), flags.stream(), json).flatMap(words -> words).toArray());
  }

  private Gateway gateway(String user, Shard shard) {
    return opened(
        new Gateway(
            cluster,
            new Gateway.Settings(
                mosquitto.broker(), user, shard, Gateway.DEFAULT_VEHICLE_BYTES_PER_S, trust)));
  }

  private static byte[] frame(String vehicle, String trip) {
    return Wire.TELEMETRY.encode(Frames.atRest(vehicle, trip, 10, 200));
  }
}
