package io.fleetgov.stream.internal.registry;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpServer;
import io.fleetgov.avro.TelemetryFrame;
import io.fleetgov.kafka.internal.Worker;
import io.fleetgov.schemas.UnreadableRecordException;
import io.fleetgov.schemas.internal.BadInputException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class SchemaRegistryTest {
  private record Answer(int status, String body) {}

  private static final Answer SOUND = schema(TelemetryFrame.SCHEMA$.toString(), List.of());

  private final Map<String, Answer> answers = new ConcurrentHashMap<>();
  private final List<String> logins = new CopyOnWriteArrayList<>();
  private volatile Answer otherwise = new Answer(404, "{\"error_code\":40403}");
  private HttpServer server;
  private RegistryApi api;

  private static Answer schema(String text, List<Map<String, Object>> references) {
    return new Answer(
        200,
        new ObjectMapper()
            .valueToTree(Map.of("schema", text, "references", references))
            .toString());
  }

  @BeforeEach
  void start() throws IOException {
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext(
        "/",
        call -> {
          try (call) {
            Answer answer = answers.getOrDefault(call.getRequestURI().getPath(), otherwise);
            byte[] body = answer.body.getBytes(UTF_8);
            logins.add(call.getRequestHeaders().getFirst("Authorization"));
            // The JDK's server is slow on a connection that is kept.
            call.getResponseHeaders().add("Connection", "close");
            call.sendResponseHeaders(answer.status, body.length);
            call.getResponseBody().write(body);
          }
        });
    server.start();
    api = new RegistryApi("http://me:p%40s+s@127.0.0.1:" + server.getAddress().getPort() + "/");
  }

  @AfterEach
  void stop() {
    server.stop(0);
  }

  @Test
  void onlyTheRegistrysOwnWordMakesADeadLetter() throws IOException {
    for (Answer noWord :
        List.of(
            new Answer(404, "<html>"),
            new Answer(404, "{\"error_code\":404}"),
            new Answer(401, "{}"),
            new Answer(302, "moved"),
            new Answer(500, "{\"error_code\":50001}"),
            new Answer(200, "<html>log in"),
            new Answer(200, "{\"schema\":\"{"))) {
      otherwise = noWord;
      assertThatThrownBy(() -> api.fetch(1)).as("%s", noWord).isInstanceOf(IOException.class);
    }
    Map<Answer, String> refusals =
        Map.of(
            new Answer(404, "{\"error_code\":40403}"),
            "does not exist",
            new Answer(200, "{\"schemaType\":\"PROTOBUF\",\"schema\":\"message\"}"),
            "not in Avro",
            schema("{", List.of()),
            "not valid Avro",
            schema("\"string\"", List.of()),
            "cannot be read as a TelemetryFrame",
            schema(" ".repeat(RegistryApi.MAX_ANSWER_BYTES), List.of()),
            "larger than",
            schema(
                "{\"type\":\"record\",\"name\":\"TelemetryFrame\",\"fields\":[{\"name\":\"next\",\"type\":\"TelemetryFrame\"}]}",
                List.of()),
            "over 1000 types");
    for (var refusal : refusals.entrySet()) {
      otherwise = refusal.getKey();
      Headers headers = new RecordHeaders().add(api.fetch(1));
      assertThatThrownBy(() -> WriterSchema.decode(new byte[5], headers))
          .isInstanceOf(UnreadableRecordException.class)
          .hasMessageContaining(refusal.getValue());
    }
    assertThat(logins)
        .containsOnly("Basic " + Base64.getEncoder().encodeToString("me:p@s+s".getBytes(UTF_8)));
    assertThat(api.toString()).doesNotContain("me:");
  }

  @Test
  void aSchemaMayReferToOthers() throws IOException {
    answers.put(
        "/subjects/a place/versions/2",
        schema("{\"type\":\"fixed\",\"name\":\"com.example.Place\",\"size\":8}", List.of()));
    otherwise =
        schema(
            TelemetryFrame.SCHEMA$
                .toString()
                .replace(
                    "\"fields\":[",
                    "\"fields\":[{\"name\":\"place\",\"type\":\"com.example.Place\"},"),
            List.of(Map.of("name", "com.example.Place", "subject", "a place", "version", 2)));

    assertThat(api.fetch(1).isReadable()).isTrue();
  }

  @Test
  void answersAreRememberedWithinABoundAndOneFailingIdHoldsNoOtherUp() {
    otherwise = SOUND;
    answers.put("/schemas/ids/0", new Answer(500, "{}"));
    try (SchemaRegistry registry = new SchemaRegistry(api)) {
      registry.find(0);
      await(registry, 1);
      assertThat(registry.whyNotReady()).isPresent();
      answers.clear();
      await(registry, 0);
      long lookups = registry.lookups();
      assertThat(registry.find(1)).isPresent();
      assertThat(registry.lookups()).isEqualTo(lookups);
      assertThat(registry.whyNotReady()).isEmpty();

      IntStream.range(0, 300).forEach(i -> await(registry, -1 - i));
      assertThat(registry.find(1)).as("after many ids that were made up").isPresent();
      IntStream.range(0, SchemaRegistry.MAX_SCHEMAS).forEach(i -> await(registry, 2 + i));
      assertThat(registry.find(1)).isEmpty();
    }
  }

  @Test
  void aSendersOwnHeaderIsNoSchemaAndAWrongAddressIsNotQuoted() {
    Headers forged = new RecordHeaders().add("fleetgov.writer-schema", new byte[0]);
    assertThatThrownBy(() -> WriterSchema.decode(new byte[5], forged))
        .hasMessageContaining("Confluent's framing");
    for (String wrong :
        List.of(
            "127.0.0.1:8081",
            "ftp://me:secret@127.0.0.1",
            "http://",
            "http://127.0.0.1:1,http://127.0.0.1:2",
            "http://me:secret%@127.0.0.1")) {
      assertThatThrownBy(() -> new RegistryApi(wrong))
          .isInstanceOf(BadInputException.class)
          .hasMessageNotContaining("secret");
    }
  }

  private static void await(SchemaRegistry registry, int id) {
    while (registry.find(id).isEmpty()) {
      Worker.pause(Duration.ofMillis(1));
    }
  }
}
