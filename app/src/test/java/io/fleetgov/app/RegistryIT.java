package io.fleetgov.app;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.fleetgov.app.ecu.Tools;
import io.fleetgov.app.mqtt.Link;
import io.fleetgov.avro.DeadLetter;
import io.fleetgov.avro.DecisionFrame;
import io.fleetgov.kafka.internal.Sender;
import io.fleetgov.schemas.Topics;
import io.fleetgov.schemas.Wire;
import io.fleetgov.stream.internal.Backlog;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/**
 * Telemetry from Confluent's serializer for Python, through a registry that goes away. {@code mvn
 * verify -Pgateway} runs it against Apicurio, and the plain build against the two calls it needs.
 */
class RegistryIT extends OnBroker {
  private static final Path SCHEMAS = ServiceProcess.ROOT.resolve("schemas/src/main/avro");
  private static final String API = "/apis/ccompat/v6";

  private final int port = Ports.free();
  private String python;

  @BeforeEach
  void startRegistry() throws Exception {
    python = Tools.python(folder, "avro, requests, confluent_kafka.avro");
    opened(GatewayLoadIT.LONG ? apicurio() : standIn());
  }

  @Test
  void aRegistryThatIsDownDelaysFramesAndAnUnknownIdIsADeadLetter() throws Exception {
    confluent("write", "TelemetryFrame", "car", "incompatible");
    byte[] framed = Files.readAllBytes(folder.resolve("car.bin"));
    String elsewhere =
        Stream.of("van", "bus", "tram")
            .filter(id -> GatewayIT.partitionOf(id) != GatewayIT.partitionOf("car"))
            .findFirst()
            .orElseThrow();
    Link link = opened(new Link(port));
    link.set(Link.State.CUT);
    try (Sender sender = new Sender(cluster)) {
      sender.send(
          Topics.TELEMETRY, "car", Wire.TELEMETRY.encode(Frames.atRest("car", "before", 10, 200)));
      sender.send(Topics.TELEMETRY, "car", framed);
      sender.send(
          Topics.TELEMETRY, "car", Wire.TELEMETRY.encode(Frames.atRest("car", "behind", 10, 200)));
      sender.send(
          Topics.TELEMETRY, "car", ByteBuffer.wrap(framed.clone()).putInt(1, 9_999).array());
      sender.send(Topics.TELEMETRY, "car", Files.readAllBytes(folder.resolve("incompatible.bin")));
      sender.send(Topics.TELEMETRY, "car", Arrays.copyOf(framed, 40));
      sender.send(Topics.TELEMETRY, "car", framed);
      sender.flush();
    }

    ServiceProcess first = govern(link);
    until(() -> first.ask("health/ready").body().contains("schema registry"));
    send(Frames.atRest(elsewhere, "meanwhile", 10, 200));
    until(() -> trips().size() == 2 && Backlog.frames(cluster) == 6);
    assertThat(trips()).containsExactlyInAnyOrder("before", "meanwhile");
    assertThat(first.stop().err())
        .containsOnlyOnce("frames wait for schema")
        .doesNotContain("tr0ub4dor");

    // The frames that waited were not committed, so the next governor has them.
    ServiceProcess second = govern(link);
    until(() -> second.ask("health/ready").body().contains("schema registry"));
    assertThat(read(Topics.DEAD_LETTERS, Wire.DEAD_LETTER::decode)).isEmpty();
    link.set(Link.State.UP);
    until(() -> Backlog.frames(cluster) == 0 && second.isReady());

    List<DecisionFrame> decisions =
        read(Topics.DECISIONS, Wire.DECISION::decode).stream()
            .filter(frame -> frame.getVehicleId().equals("car"))
            .toList();
    assertThat(decisions)
        .map(frame -> frame.getTripId() + " " + frame.getSequence().size())
        .containsExactly("before 10", "framed 10", "behind 10", "framed 0");
    assertThat(decisions.get(1).getDemandA()).containsOnly(200.5);
    assertThat(read(Topics.DEAD_LETTERS, Wire.DEAD_LETTER::decode))
        .map(DeadLetter::getDetail)
        .satisfiesExactly(
            unknown -> assertThat(unknown).isEqualTo("the registry's schema 9999 does not exist"),
            incompatible ->
                assertThat(incompatible).contains("cannot be read as a TelemetryFrame", "'state'"),
            cutShort -> assertThat(cutShort).contains("is damaged"));

    double lookups = second.metric("fleetgov_schema_lookups_total");
    try (Sender sender = new Sender(cluster)) {
      IntStream.range(10_000, 10_200)
          .forEach(
              id ->
                  sender.send(
                      Topics.TELEMETRY, "wild", ByteBuffer.allocate(5).putInt(1, id).array()));
      sender.flush();
    }
    until(() -> Backlog.frames(cluster) == 0);
    assertThat(second.metric("fleetgov_schema_lookups_total") - lookups)
        .as("ten in each minute")
        .isBetween(10.0, 20.0);

    // Once known, a schema needs no registry.
    link.set(Link.State.CUT);
    try (Sender sender = new Sender(cluster)) {
      sender.send(Topics.TELEMETRY, "car", framed);
      sender.flush();
    }
    until(() -> Backlog.frames(cluster) == 0);
    requireOthersCanRead();
  }

  /** By the example, and by the re-framing that the manual describes. */
  private void requireOthersCanRead() throws IOException {
    for (String kind : List.of("decisions", "labels")) {
      assertThat(
              Tools.run(
                      folder,
                      python,
                      ServiceProcess.ROOT.resolve("examples/read_decisions.py"),
                      cluster.bootstrapServers(),
                      kind)
                  .lines())
          .hasSize(40)
          .anyMatch(
              line ->
                  line.startsWith(
                      "{\"vehicle_id\": \"car\", \"trip_id\": \"framed\", \"sequence\": 9, \"demand_a\": 200.5, "));
    }
    byte[] value = read(Topics.DECISIONS, bytes -> bytes).get(0);
    Files.write(folder.resolve("decision.bin"), value);
    assertThat(confluent("read", "DecisionFrame", "decision.bin").strip())
        .isEqualTo(Wire.DECISION.decode(value).getVehicleId());
  }

  private List<String> trips() {
    return read(Topics.DECISIONS, value -> Wire.DECISION.decode(value).getTripId());
  }

  private ServiceProcess govern(Link link) {
    return launch(
        "govern",
        "--allow-unsigned",
        "--threads",
        1,
        "--metrics-port",
        0,
        "--schema-registry",
        "http://govern:tr0ub4dor@127.0.0.1:" + link.port() + API);
  }

  private String confluent(String job, String schema, String... names) throws IOException {
    return Tools.run(
        folder,
        python,
        "-W",
        "ignore",
        Path.of("src/test/resources/registry/confluent.py").toAbsolutePath(),
        "http://127.0.0.1:" + port + API,
        job,
        SCHEMAS.resolve(schema + ".avsc"),
        List.of(names));
  }

  private AutoCloseable apicurio() throws IOException {
    Path log = folder.resolve("registry.log");
    Process registry =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Dquarkus.http.host=127.0.0.1",
                "-Dquarkus.http.port=" + port,
                "-jar",
                ServiceProcess.ROOT
                    .resolve("app/target/registry/apicurio-registry-app-2.3.1.Final-runner.jar")
                    .toString())
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    until(() -> !registry.isAlive() || Files.readString(log).contains("Listening on"));
    assertThat(registry.isAlive()).as(Files.readString(log)).isTrue();
    return () -> registry.destroyForcibly().onExit().join();
  }

  private AutoCloseable standIn() throws IOException {
    List<byte[]> schemas = new ArrayList<>();
    HttpServer server =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), port), 0);
    server.createContext(
        API + "/subjects/",
        call -> {
          schemas.add(call.getRequestBody().readAllBytes());
          answer(call, 200, ("{\"id\":" + schemas.size() + "}").getBytes(UTF_8));
        });
    server.createContext(
        API + "/schemas/ids/",
        call -> {
          int id = Integer.parseInt(call.getRequestURI().getPath().replaceAll(".*/", ""));
          boolean known = id <= schemas.size();
          answer(
              call,
              known ? 200 : 404,
              known ? schemas.get(id - 1) : "{\"error_code\":40403}".getBytes(UTF_8));
        });
    server.start();
    return () -> server.stop(0);
  }

  private static void answer(HttpExchange call, int status, byte[] body) throws IOException {
    try (call) {
      call.sendResponseHeaders(status, body.length);
      call.getResponseBody().write(body);
    }
  }
}
