package io.fleetgov.producers.internal.table;

import java.util.List;
import java.util.regex.Pattern;

/** The cells of one row, trimmed, less the empty ones at its end. */
record Cells(long line, List<String> texts) {
  /** Such as "#N/A", "#DIV/0!" and "#NAME?", in any of Excel's languages. */
  private static final Pattern SPREADSHEET_ERROR = Pattern.compile("#(N/A|NV|[A-Z/0]+[!?])");

  /** "" past the row's end. */
  String get(int column) {
    return column < texts.size() ? texts.get(column) : "";
  }

  int size() {
    return texts.size();
  }

  /** A row that begins with a vehicle called "#7" or with a spreadsheet's error is data. */
  boolean isComment() {
    return get(0).startsWith("# ")
        || (get(0).startsWith("#")
            && !SPREADSHEET_ERROR.matcher(get(0)).matches()
            && values() <= size() / 2);
  }

  /** How many cells hold a number or a time. */
  long values() {
    return texts.stream()
        .filter(text -> DecimalMark.isNumber(text) || Stamps.parse(text).isPresent())
        .count();
  }
}
