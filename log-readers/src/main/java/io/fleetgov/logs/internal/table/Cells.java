package io.fleetgov.logs.internal.table;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * The cells of one row.
 *
 * @param texts trimmed, less the empty ones at the row's end
 * @param written as the separator splits them
 */
record Cells(long line, List<String> texts, List<String> written) {
  static final Cells NONE = none(0);

  private static final Set<String> MISSING =
      Set.of("nan", "na", "n/a", "#n/a", "null", "none", "nat");

  /** Such as "#N/A", "#DIV/0!" and "#NAME?", in any of Excel's languages. */
  private static final Pattern SPREADSHEET_ERROR = Pattern.compile("#(N/A|NV|[A-Z/0]+[!?])");

  static final List<String> BARE_MARKS = List.of("#", "%", "//");

  /** For a row that is made of several, or of no text. */
  static Cells none(long line) {
    return new Cells(line, List.of(), List.of());
  }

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

  /** Whether it begins as a comment does. So does a row of a vehicle called "#7". */
  boolean isMarked() {
    String first = get(0);
    return (first.startsWith("#") && !SPREADSHEET_ERROR.matcher(first).matches())
        || first.startsWith("%")
        || first.startsWith("//")
        || first.startsWith("```");
  }

  /** Whether it is one in any table. {@link Layout#skips} knows of more. */
  boolean isComment() {
    return isMarked() && (values() < 2 || BARE_MARKS.contains(get(0)));
  }

  boolean isData() {
    return !isComment() && values() >= 2;
  }

  /** How many cells hold a number or a time. */
  long values() {
    return texts.stream().filter(Cells::isValue).count();
  }

  /**
   * The first of the role's units, if most values end in one, as in the "0.5 sec" of MATLAB's
   * timetables.
   */
  static Optional<Unit> unitOf(List<String> cells, Role role) {
    List<String> values =
        cells.stream().filter(Cells::isValue).filter(cell -> !cell.equals("0")).toList();
    List<Unit> units =
        values.stream()
            .flatMap(
                cell ->
                    role
                        .unit(
                            Unit.withoutPrefix(
                                cell.substring(Numbers.withoutUnit(cell).length()).strip()))
                        .stream())
            .toList();
    return 2 * units.size() > values.size() ? Optional.of(units.get(0)) : Optional.empty();
  }

  /** Whether it is empty, or says that it is. */
  static boolean isMissing(String text) {
    return text.length() <= 4
        && (text.replace("-", "").isEmpty() || MISSING.contains(text.toLowerCase(Locale.ROOT)));
  }

  static boolean isValue(String text) {
    String number = Numbers.withoutUnit(text);
    // Each kind of value has a digit, and most text has none.
    if (number.isEmpty()) {
      return false;
    }
    return DecimalMark.isNumber(text)
        || Stamp.parse(text) != null
        || (DecimalMark.isNumber(number)
            && Unit.isAny(Unit.withoutPrefix(text.substring(number.length()).strip())));
  }
}
