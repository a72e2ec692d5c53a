package io.fleetgov.stream.internal.registry;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.fleetgov.avro.TelemetryFrame;
import io.fleetgov.core.internal.Text;
import io.fleetgov.schemas.UnreadableRecordException;
import io.fleetgov.schemas.internal.BadInputException;
import io.fleetgov.schemas.internal.UserOption;
import io.fleetgov.schemas.internal.format.RecordReader;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URL;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.time.Duration;
import java.util.Base64;
import java.util.HashSet;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/** The two calls of Confluent's REST API that fetch a schema. */
public final class RegistryApi {
  static final int MAX_ANSWER_BYTES = 256 << 10;
  private static final int MAX_REFERENCES = 16;
  private static final Duration PATIENCE = Duration.ofSeconds(10);

  /** For an unknown subject, version and schema. A 404 without one may be a wrong path's. */
  private static final Set<Integer> NOT_FOUND_CODES = Set.of(40401, 40402, 40403);

  private static final ObjectMapper JSON = new ObjectMapper();

  private final String base;
  private final @Nullable String login;

  /** Checks the address, which may begin with USER:PASSWORD@, and asks nothing. */
  public RegistryApi(String url) {
    Matcher parts = Pattern.compile("(?i)(https?://)(?:(.*)@)?([^@?#\\s]+?)/*").matcher(url);
    if (!parts.matches() || !hasHost(parts.group(1) + parts.group(3))) {
      // It is not quoted, since it may have a password in it.
      throw new BadInputException(
          UserOption.SCHEMA_REGISTRY + " must be one address, such as https://HOST:8081");
    }
    base = parts.group(1) + parts.group(3);
    login = parts.group(2) == null ? null : basic(parts.group(2));
  }

  private static boolean hasHost(String url) {
    try {
      URL parsed = new URI(url).toURL();
      return !parsed.getHost().isEmpty() && parsed.getPort() <= 65_535 && !url.contains(",");
    } catch (URISyntaxException | IOException | IllegalArgumentException e) {
      return false;
    }
  }

  private static String basic(String userAndPassword) {
    try {
      String plain = URLDecoder.decode(userAndPassword.replace("+", "%2B"), UTF_8);
      return "Basic " + Base64.getEncoder().encodeToString(plain.getBytes(UTF_8));
    } catch (IllegalArgumentException e) {
      throw new BadInputException(
          "in the login of " + UserOption.SCHEMA_REGISTRY + ", write a percent sign as %25");
    }
  }

  /**
   * The registry's last word on an id.
   *
   * @throws IOException if it has given none, so that a frame must wait
   */
  WriterSchema fetch(int id) throws IOException {
    String subject = "the registry's schema " + id;
    try {
      if (id < 0) {
        throw new UnreadableRecordException("the schema id " + id + " is negative");
      }
      Schema written =
          parse(get("/schemas/ids/" + id, subject), subject, new Schema.Parser(), new HashSet<>());
      return WriterSchema.readBy(RecordReader.ofForeign(written, TelemetryFrame.SCHEMA$, subject));
    } catch (UnreadableRecordException e) {
      return WriterSchema.refused(String.valueOf(e.getMessage()));
    } catch (RuntimeException | StackOverflowError e) {
      return WriterSchema.refused(
          subject + " is not valid Avro: " + Text.quote("" + e.getMessage()));
    }
  }

  /** The parser learns the named types of the schemas that this one refers to first. */
  private Schema parse(JsonNode answer, String subject, Schema.Parser parser, Set<String> fetched)
      throws IOException {
    String type = answer.path("schemaType").asText("AVRO");
    if (!type.equals("AVRO")) {
      throw new UnreadableRecordException(
          subject + " is in " + Text.quote(type) + ", and not in Avro");
    }
    for (JsonNode reference : answer.path("references")) {
      String path =
          "/subjects/"
              + URLEncoder.encode(reference.path("subject").asText(), UTF_8).replace("+", "%20")
              + "/versions/"
              + reference.path("version").asInt();
      if (fetched.size() == MAX_REFERENCES && !fetched.contains(path)) {
        throw new UnreadableRecordException(
            subject + " refers to over " + MAX_REFERENCES + " others");
      } else if (fetched.add(path)) {
        parse(get(path, "a part of " + subject), subject, parser, fetched);
      }
    }
    return parser.parse(answer.path("schema").asText());
  }

  private JsonNode get(String path, String subject) throws IOException {
    HttpURLConnection call = (HttpURLConnection) URI.create(base + path).toURL().openConnection();
    call.setConnectTimeout((int) PATIENCE.toMillis());
    call.setReadTimeout((int) PATIENCE.toMillis());
    // The login must not follow a redirection to another host.
    call.setInstanceFollowRedirects(false);
    call.setRequestProperty("Accept", "application/vnd.schemaregistry.v1+json, application/json");
    if (login != null) {
      call.setRequestProperty("Authorization", login);
    }
    int status = call.getResponseCode();
    byte[] body;
    try (InputStream in = status == 200 ? call.getInputStream() : call.getErrorStream()) {
      body = in == null ? new byte[0] : in.readNBytes(MAX_ANSWER_BYTES + 1);
    }
    if (status == 200 && body.length > MAX_ANSWER_BYTES && body[0] == '{') {
      throw new UnreadableRecordException(
          subject + " is larger than " + (MAX_ANSWER_BYTES >> 10) + " KiB");
    }
    JsonNode answer = jsonOf(body);
    if (status == 404 && NOT_FOUND_CODES.contains(answer.path("error_code").asInt())) {
      throw new UnreadableRecordException(subject + " does not exist");
    } else if (status != 200 || !answer.path("schema").isTextual()) {
      throw new IOException(
          "it answers with status "
              + status
              + (status == 401 || status == 403
                  ? "; check the login"
                  : status < 500 ? " and no schema; check the address and its path" : ""));
    }
    return answer;
  }

  private static JsonNode jsonOf(byte[] body) {
    try {
      return JSON.readTree(body);
    } catch (IOException notJson) {
      return JSON.missingNode();
    }
  }

  /** With no login. */
  @Override
  public String toString() {
    return "the schema registry at " + base;
  }
}
