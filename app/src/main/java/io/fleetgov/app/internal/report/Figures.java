package io.fleetgov.app.internal.report;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.fleetgov.app.internal.verdict.Verdict;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A command's result: named values in order, printed as JSON or as aligned text. */
public final class Figures {
  private final ObjectNode json;

  public Figures() {
    this(JsonNodeFactory.instance.objectNode());
  }

  public Figures(ObjectNode json) {
    this.json = json;
  }

  public Figures with(String name, long value) {
    json.put(name, value);
    return this;
  }

  /** A value that is not finite becomes null, since JSON has no NaN. */
  public Figures with(String name, double value) {
    json.put(name, Double.isFinite(value) ? Double.valueOf(value) : null);
    return this;
  }

  public Figures with(String name, boolean value) {
    json.put(name, value);
    return this;
  }

  public Figures with(String name, String value) {
    json.put(name, value);
    return this;
  }

  /** In UTC, to the second. */
  public Figures with(String name, Instant time) {
    return with(name, time.truncatedTo(ChronoUnit.SECONDS).toString());
  }

  public Figures with(String name, Figures part) {
    json.set(name, part.json);
    return this;
  }

  public Figures withNothing(String name) {
    json.putNull(name);
    return this;
  }

  /**
   * A double or a truth value as it is, another number as a whole one, and anything else as text.
   */
  public Figures withObject(String name, Object value) {
    if (value instanceof Double number) {
      return with(name, number.doubleValue());
    } else if (value instanceof Boolean truth) {
      return with(name, truth.booleanValue());
    }
    return value instanceof Number number
        ? with(name, number.longValue())
        : with(name, value.toString());
  }

  public Figures withOptional(String name, Optional<?> value) {
    return value.map(present -> withObject(name, present)).orElseGet(() -> withNothing(name));
  }

  public Figures withNumbers(Map<String, Number> numbers) {
    numbers.forEach(this::withObject);
    return this;
  }

  public Figures withRows(String name, List<Figures> rows) {
    json.putArray(name).addAll(rows.stream().map(row -> row.json).toList());
    return this;
  }

  public Figures withLines(String name, List<String> lines) {
    lines.forEach(json.putArray(name)::add);
    return this;
  }

  public Figures withValues(String name, List<Long> values) {
    values.forEach(json.putArray(name)::add);
    return this;
  }

  /** As the pages show it. */
  public Figures with(Verdict verdict) {
    json.set("verdict", verdict.toJson());
    return this;
  }

  public Figures withAll(Figures others) {
    json.setAll(others.json);
    return this;
  }

  public ObjectNode toJson() {
    return json.deepCopy();
  }

  public String toText() {
    return TextLayout.of(json);
  }
}
