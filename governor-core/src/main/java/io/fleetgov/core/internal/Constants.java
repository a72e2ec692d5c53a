package io.fleetgov.core.internal;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * Named values, in order, for a program in another language. A value is a number, a truth, a text,
 * an {@link Interval}, an array or a list of values, or more constants.
 */
public final class Constants {
  private final Map<String, Object> values = new LinkedHashMap<>();

  public Constants with(String name, Object value) {
    values.put(name, value);
    return this;
  }

  public Map<String, Object> values() {
    return Collections.unmodifiableMap(values);
  }
}
