package io.fleetgov.lab.internal.study;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * One line of a table: named values in order. The paper's figures have names that begin {@code
 * paper_}.
 */
public final class Row {
  private final Map<String, Object> cells = new LinkedHashMap<>();

  /** A number, a truth value or a text. NaN stands for no figure. */
  Row with(String name, Object value) {
    cells.put(name, value);
    return this;
  }

  Row withAll(Row other) {
    cells.putAll(other.cells);
    return this;
  }

  public Map<String, Object> cells() {
    return Collections.unmodifiableMap(cells);
  }
}
