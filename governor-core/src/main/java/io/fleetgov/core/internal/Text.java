package io.fleetgov.core.internal;

import java.math.BigDecimal;
import java.util.Collection;
import java.util.Locale;
import java.util.stream.Collectors;

/** Makes text from outside fit for a message. */
public final class Text {
  private static final int MAX_QUOTED_CHARS = 60;
  public static final int MAX_LISTED = 20;

  private Text() {}

  /** In quotes, on one line, and cut if long. */
  public static String quote(String text) {
    boolean cut = text.length() > MAX_QUOTED_CHARS;
    return "'" + oneLine(cut ? text.substring(0, MAX_QUOTED_CHARS) + "..." : text) + "'";
  }

  /** Each in quotes, and only the first of a long list. */
  public static String quoteAll(Collection<String> texts) {
    return texts.stream().limit(MAX_LISTED).map(Text::quote).collect(Collectors.joining(", "))
        + (texts.size() > MAX_LISTED ? " and " + (texts.size() - MAX_LISTED) + " more" : "");
  }

  /** With line breaks and terminal controls replaced, so that it cannot forge a line of output. */
  public static String oneLine(String text) {
    return text.replaceAll("[\\p{Cc}\\p{Zl}\\p{Zp}]", "?");
  }

  /** A number in full, with no exponent and no needless zeros. */
  public static String plain(double value) {
    return Double.isFinite(value) && (value == 0 || Math.abs(Math.log10(Math.abs(value))) < 15)
        ? BigDecimal.valueOf(value).stripTrailingZeros().toPlainString()
        : "" + value;
  }

  /** The name of a model version, of which 0 is none. */
  public static String model(long version) {
    return version == 0 ? "no model" : "model " + version;
  }

  /** {@link String#format}, the same in every locale. */
  @SuppressWarnings("AnnotateFormatMethod")
  public static String format(String template, Object... values) {
    return String.format(Locale.ROOT, template, values);
  }
}
