package io.fleetgov.producers.internal.table;

import java.util.List;

/** The cells of one row, trimmed, less the empty ones at its end. */
record Cells(long line, List<String> texts) {
  /** "" past the row's end. */
  String get(int column) {
    return column < texts.size() ? texts.get(column) : "";
  }

  int size() {
    return texts.size();
  }

  /** A vehicle may be called "#7", so such a row is data if it is full of values. */
  boolean isComment() {
    return get(0).startsWith("# ") || (get(0).startsWith("#") && values() <= size() / 2);
  }

  /** How many cells hold a number or a time. */
  long values() {
    return texts.stream()
        .filter(text -> DecimalMark.isNumber(text) || Stamps.parse(text).isPresent())
        .count();
  }
}
