package io.fleetgov.schemas.internal.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.core.util.Separators;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.fleetgov.schemas.UnreadableRecordException;
import io.fleetgov.schemas.internal.BadInputException;
import io.fleetgov.schemas.internal.files.AtomicFile;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificRecord;

/**
 * Records as plain, readable JSON files. Avro's own JSON decoder will not do: it ignores defaults,
 * and its errors do not name the field.
 */
public final class JsonFiles {
  static final long MAX_BYTES = 64L << 20;

  private static final ObjectMapper MAPPER =
      JsonMapper.builder()
          .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .build();

  static {
    RecordFormats.trustGeneratedClasses();
  }

  private JsonFiles() {}

  public static void write(Path file, SpecificRecord record) throws IOException {
    String text = pretty(toJson(record, record.getSchema())) + "\n";
    AtomicFile.write(file, out -> out.write(text.getBytes(UTF_8)));
  }

  public static String pretty(JsonNode json) {
    Separators separators =
        Separators.createDefaultInstance().withObjectFieldValueSpacing(Separators.Spacing.AFTER);
    try {
      return MAPPER
          .writer(
              new DefaultPrettyPrinter(separators)
                  .withObjectIndenter(new DefaultIndenter("  ", "\n")))
          .writeValueAsString(json);
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }

  /**
   * Reads a file.
   *
   * @throws BadInputException naming the file and what is wrong with it
   */
  public static <T extends SpecificRecord> T read(Path file, Class<T> type) {
    try (InputStream in = Files.newInputStream(file)) {
      byte[] bytes = Files.size(file) > MAX_BYTES ? null : in.readNBytes((int) MAX_BYTES + 1);
      if (bytes == null || bytes.length > MAX_BYTES) {
        throw new UnreadableRecordException("it is larger than " + (MAX_BYTES >> 20) + " MiB");
      }
      JsonNode json = MAPPER.readTree(bytes);
      Schema schema = SpecificData.get().getSchema(type);
      if (json.path(RecordFormats.VERSION_FIELD).isNumber()) {
        RecordFormats.requireKnownVersion(schema, json.get(RecordFormats.VERSION_FIELD).intValue());
      }
      return type.cast(fromJson(json, schema, ""));
    } catch (JsonProcessingException e) {
      JsonLocation at = e.getLocation();
      String line = at == null ? "" : " line " + at.getLineNr() + ":";
      // After the cause, Jackson goes on with advice for programmers.
      String why = e.getOriginalMessage().replaceFirst(": (enable|maybe) .*", "");
      throw new BadInputException(file + ":" + line + " not valid JSON: " + why, e);
    } catch (IOException e) {
      throw BadInputException.cannot("read", file, e);
    } catch (UnreadableRecordException e) {
      throw new BadInputException(file + ": " + e.getMessage(), e);
    }
  }

  private static JsonNode toJson(Object value, Schema schema) {
    if (value instanceof SpecificRecord record) {
      ObjectNode object = MAPPER.createObjectNode();
      for (Schema.Field field : schema.getFields()) {
        object.set(field.name(), toJson(record.get(field.pos()), field.schema()));
      }
      return object;
    }
    if (value instanceof List<?> items) {
      ArrayNode array = MAPPER.createArrayNode();
      items.forEach(item -> array.add(toJson(item, schema.getElementType())));
      return array;
    }
    if (value instanceof Map<?, ?> entries) {
      return MAPPER.valueToTree(new TreeMap<Object, Object>(entries));
    }
    return MAPPER.valueToTree(value instanceof Instant time ? time.toString() : value);
  }

  private static Object fromJson(JsonNode json, Schema schema, String path) {
    if (schema.getLogicalType() != null) {
      try {
        return OffsetDateTime.parse(json.asText().replace(' ', 'T')).toInstant();
      } catch (DateTimeException e) {
        throw wrong(path, "a time such as 2026-01-31T12:00:00Z");
      }
    }
    return switch (schema.getType()) {
      case RECORD -> recordFromJson(expect(json, json.isObject(), path, "an object"), schema, path);
      case ARRAY -> {
        List<Object> items = new ArrayList<>();
        for (JsonNode item : expect(json, json.isArray(), path, "an array")) {
          items.add(fromJson(item, schema.getElementType(), path + "[" + items.size() + "]"));
        }
        yield items;
      }
      case MAP -> {
        Map<String, Object> entries = new LinkedHashMap<>();
        for (var entry : expect(json, json.isObject(), path, "an object").properties()) {
          String name = entry.getKey();
          entries.put(name, fromJson(entry.getValue(), schema.getValueType(), path + "." + name));
        }
        yield entries;
      }
      case STRING -> expect(json, json.isTextual(), path, "text").textValue();
      case BOOLEAN -> expect(json, json.isBoolean(), path, "true or false").booleanValue();
      case DOUBLE -> expect(json, json.isNumber(), path, "a number").doubleValue();
      case INT ->
          expect(
                  json,
                  json.canConvertToExactIntegral() && json.canConvertToInt(),
                  path,
                  "a whole number")
              .intValue();
      case LONG ->
          expect(
                  json,
                  json.canConvertToExactIntegral() && json.canConvertToLong(),
                  path,
                  "a whole number")
              .longValue();
      default -> throw new IllegalArgumentException(schema.getType() + " has no file form");
    };
  }

  private static SpecificRecord recordFromJson(JsonNode json, Schema schema, String path) {
    SpecificRecord record = (SpecificRecord) SpecificData.get().newRecord(null, schema);
    for (Schema.Field field : schema.getFields()) {
      String fieldPath = path.isEmpty() ? field.name() : path + "." + field.name();
      if (json.has(field.name())) {
        record.put(field.pos(), fromJson(json.get(field.name()), field.schema(), fieldPath));
      } else if (field.hasDefaultValue()) {
        record.put(field.pos(), field.defaultVal());
      } else {
        throw new UnreadableRecordException("the field " + fieldPath + " is missing");
      }
    }
    return record;
  }

  private static JsonNode expect(JsonNode json, boolean holds, String path, String what) {
    if (!holds) {
      throw wrong(path, what);
    }
    return json;
  }

  private static UnreadableRecordException wrong(String path, String what) {
    return new UnreadableRecordException((path.isEmpty() ? "the file" : path) + " must be " + what);
  }
}
