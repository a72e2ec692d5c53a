package io.fleetgov.producers.internal.table;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/**
 * The cells of one row.
 *
 * @param texts trimmed, less the empty ones at the row's end
 * @param written as the separator splits them
 */
record Cells(long line, List<String> texts, List<String> written) {
  static final Cells NONE = new Cells(0, List.of(), List.of());

  /** Such as "#N/A", "#DIV/0!" and "#NAME?", in any of Excel's languages. */
  private static final Pattern SPREADSHEET_ERROR = Pattern.compile("#(N/A|NV|[A-Z/0]+[!?])");

  static Cells of(long line, List<String> written, Separator separator) {
    List<String> texts = new ArrayList<>(written.size());
    for (String cell : written) {
      if (!cell.isEmpty() || separator != Separator.SPACES) {
        texts.add(trim(cell));
      }
    }
    while (!texts.isEmpty() && texts.get(texts.size() - 1).isEmpty()) {
      texts.remove(texts.size() - 1);
    }
    return new Cells(line, texts, written);
  }

  private static String trim(String cell) {
    int start = 0;
    int end = cell.length();
    while (start < end && isPadding(cell.charAt(start))) {
      start++;
    }
    while (start < end && isPadding(cell.charAt(end - 1))) {
      end--;
    }
    return cell.substring(start, end);
  }

  /** Also no-break spaces, fixed-width fields' zeros, and the marks that joined files leave. */
  private static boolean isPadding(char c) {
    return Character.isWhitespace(c)
        || Character.isSpaceChar(c)
        || c == 0
        || c == '\uFEFF'
        || c == '\u001A';
  }

  /** "" past the row's end. */
  String get(int column) {
    return column < texts.size() ? texts.get(column) : "";
  }

  int size() {
    return texts.size();
  }

  /** A row that begins with a vehicle called "#7" or with a spreadsheet's error is data. */
  boolean isComment() {
    String first = get(0);
    boolean marked = first.startsWith("#") || first.startsWith("%") || first.startsWith("//");
    return first.startsWith("# ")
        || (first.startsWith("```") && size() == 1)
        || (marked && !SPREADSHEET_ERROR.matcher(first).matches() && values() <= size() / 2);
  }

  boolean isData() {
    return !isComment() && values() >= 2;
  }

  /** How many cells hold a number or a time. */
  long values() {
    return texts.stream()
        .filter(text -> DecimalMark.isNumber(text) || Stamp.parse(text) != null)
        .count();
  }
}
