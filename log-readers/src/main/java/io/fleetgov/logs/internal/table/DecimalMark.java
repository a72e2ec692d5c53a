package io.fleetgov.logs.internal.table;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import java.util.Optional;
import java.util.regex.Pattern;

/** The character before a number's fraction. The other one may group its thousands. */
public enum DecimalMark {
  POINT('.', ','),
  COMMA(',', '.');

  /** "1,234" and "1.234" are a thousand times apart, depending on who wrote them. */
  private static final Pattern EITHER = Pattern.compile("[+-]?[1-9]\\d{0,2}[.,]\\d{3}");

  static final int MAX_CHARS_READ_BOTH_WAYS = "-123,456".length();

  private final char mark;
  private final Pattern plain;
  private final Pattern grouped;
  private final Pattern groupMarks;

  DecimalMark(char mark, char group) {
    this.mark = mark;
    groupMarks = Pattern.compile("[" + group + " \u00A0\u202F'\u2019]");
    plain =
        Pattern.compile("[+-]?(\\d++([" + mark + "]\\d*+)?|[" + mark + "]\\d++)([eE][+-]?\\d++)?");
    grouped =
        Pattern.compile("[+-]?[1-9]\\d{0,2}(" + groupMarks + "\\d{3}){1,6}([" + mark + "]\\d*+)?");
  }

  /** The number in a cell, or NaN if it holds none. "NaN" and "Infinity" are no numbers. */
  double parse(String cell) {
    if (this == POINT && isDigitsAroundMark(cell)) {
      return finite(JavaDoubleParser.parseDouble(cell));
    }
    String text = cell.replace('\u2212', '-');
    if (!isDigitsAroundMark(text) && !plain.matcher(text).matches()) {
      if (!grouped.matcher(text).matches()) {
        return Double.NaN;
      }
      text = groupMarks.matcher(text).replaceAll("");
    }
    return finite(JavaDoubleParser.parseDouble(text.replace(mark, '.')));
  }

  private static double finite(double value) {
    return Double.isFinite(value) ? value : Double.NaN;
  }

  /** Nearly every cell is like "-12.5", and the pattern would cost more than the parsing. */
  private boolean isDigitsAroundMark(String text) {
    int digits = 0;
    int marks = 0;
    for (int i = text.startsWith("-") ? 1 : 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c >= '0' && c <= '9') {
        digits++;
      } else if (c != mark || ++marks > 1) {
        return false;
      }
    }
    return digits > 0;
  }

  /** The one mark under which a cell is a number, if there is just one. */
  static Optional<DecimalMark> shownBy(String cell) {
    boolean point = !Double.isNaN(POINT.parse(cell));
    boolean comma = !Double.isNaN(COMMA.parse(cell));
    return point == comma ? Optional.empty() : Optional.of(point ? POINT : COMMA);
  }

  /** Whether a cell is a different number under each mark. */
  static boolean readsBothWays(String cell) {
    return EITHER.matcher(cell).matches();
  }

  static boolean isNumber(String cell) {
    return !Double.isNaN(POINT.parse(cell)) || !Double.isNaN(COMMA.parse(cell));
  }
}
