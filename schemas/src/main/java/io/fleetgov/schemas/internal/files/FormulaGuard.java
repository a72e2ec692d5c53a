package io.fleetgov.schemas.internal.files;

import java.util.regex.Pattern;

/** Keeps a spreadsheet from running a user's text as a formula, in a way that can be undone. */
public final class FormulaGuard {
  private static final Pattern FORMULA = Pattern.compile("'*+ *+[-=+@\\t\\r\\n]");

  private FormulaGuard() {}

  public static String add(String text) {
    return FORMULA.matcher(text).lookingAt() ? "'" + text : text;
  }

  public static String remove(String text) {
    return text.startsWith("'") && FORMULA.matcher(text).lookingAt() ? text.substring(1) : text;
  }
}
