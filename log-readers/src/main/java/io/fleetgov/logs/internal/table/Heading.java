package io.fleetgov.logs.internal.table;

import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A column's heading, which may hold a name and a unit in any of the usual arrangements. */
record Heading(String text) {
  /** "speed (km/h)", "speed [km/h]" or "speed, km/h". Earlier brackets belong to the name. */
  private static final Pattern MARKED_UNIT =
      Pattern.compile("((?:[^(\\[,]|[(\\[][^()\\[\\]]*+[)\\]])*?)[(\\[,]([^()\\[\\],]*)[)\\]]?");

  /** Stems that mean nothing, so that the unit alone names the column: "mph", "cycSecs". */
  private static final List<String> EMPTY_STEMS = List.of("", "cyc");

  /** A word that says what a pressure counts from, as in "p_ca gauge [kPa]". */
  private static final Pattern REFERENCE =
      Pattern.compile(
          "\\(a\\)|[(\\[]?(?<!\\p{L})(?:(gauge|gage|rel|relative|(?<=\\()g(?=\\)))|abs|absolute)(?!\\p{L})[.]?[)\\]]?",
          Pattern.CASE_INSENSITIVE);

  /** Longer text is prose, and matching it would be slow. */
  static final int MAX_CHARS = 200;

  private static final Pattern BLANKS = Pattern.compile("[\\h\\v]+");

  /** A spreadsheet's heading may break its line before the unit. */
  Heading {
    text =
        BLANKS
            .matcher(plain(text.substring(0, Math.min(text.length(), MAX_CHARS))))
            .replaceAll(" ");
  }

  /** With ordinary letters and brackets for the full-width ones of East Asian keyboards. */
  static String plain(String text) {
    char[] chars = text.toCharArray();
    for (int i = 0; i < chars.length; i++) {
      chars[i] =
          chars[i] >= '\uFF01' && chars[i] <= '\uFF5E'
              ? (char) (chars[i] - '\uFF01' + '!')
              : chars[i];
    }
    return new String(chars).replace('\u3010', '[').replace('\u3011', ']');
  }

  /** Lower case, with nothing but letters, digits, and per-cent and degree signs. */
  static String compact(String text) {
    StringBuilder kept = new StringBuilder(text.length());
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (Character.isLetterOrDigit(c) || c == '%' || c == '\u00B0') {
        kept.append(Character.toLowerCase(c));
      }
    }
    return kept.toString().replace("pct", "%");
  }

  /** Whether this names a role, be its unit known, unknown or absent. */
  boolean names(Role role) {
    return forRole(role).names(role, role.compactNames());
  }

  boolean namesAsUsual(Role role) {
    return forRole(role).names(role, role.usualNames());
  }

  boolean saysGauge() {
    return REFERENCE.matcher(text).results().anyMatch(word -> word.group(1) != null);
  }

  /** For a pressure, without the word that says what it counts from. */
  Heading forRole(Role role) {
    if (!role.isPressure()) {
      return this;
    }
    // A bracket goes only together with its partner.
    return new Heading(
        REFERENCE
            .matcher(text)
            .replaceAll(
                word ->
                    word.group().matches("[(\\[].*[)\\]]")
                        ? ""
                        : word.group().replaceAll("[\\p{L}.]", ""))
            .replaceFirst("[ ,_]+([)\\]]?)$", "$1"));
  }

  private boolean names(Role role, List<String> names) {
    String whole = compact(text);
    // "t_s" and "t (s)" have a unit, and "ts" has none.
    boolean oneWord = whole.length() == text.length();
    if (names.stream()
        .anyMatch(name -> (name.length() > 1 || !oneWord) && endsInUnit(whole, name, role))) {
      return true;
    }
    // Two letters alone, as in "ms", could be either; "m/s" could not.
    if ((role == Role.TIME || role == Role.SPEED)
        && EMPTY_STEMS.stream()
            .anyMatch(
                stem ->
                    (whole.length() >= stem.length() + 3
                            || (role == Role.SPEED && text.contains("/")))
                        && endsInUnit(whole, stem, role))) {
      return true;
    }
    // A lone letter is a name only beside a fitting unit: "V [V]" is no speed. And a name that
    // two roles share goes to the one whose unit it has.
    String name = compact(name());
    return name.length() > 1
        && names.contains(name)
        && !QualifiedName.isOfSomethingElse(markedUnit())
        && Role.KNOWN.stream()
            .noneMatch(other -> other.compactNames().contains(name) && unit(other).isPresent());
  }

  /** Whether a user who typed {@code typed} means this column. */
  boolean isCalled(String typed) {
    String wanted = plain(typed).strip();
    return text.equalsIgnoreCase(wanted) || name().equalsIgnoreCase(wanted);
  }

  /** The unit in brackets or after a comma, as written, or "". */
  String markedUnit() {
    Matcher marked = MARKED_UNIT.matcher(text);
    return marked.matches() ? marked.group(2).strip() : "";
  }

  /** The role's unit that this heading gives, if it gives one. */
  Optional<Unit> unit(Role role) {
    return forRole(role).plainUnit(role).map(unit -> saysGauge() ? unit.asGauge() : unit);
  }

  private Optional<Unit> plainUnit(Role role) {
    if (!markedUnit().isEmpty()) {
      return role.unit(markedUnit());
    }
    String whole = compact(text);
    return Stream.concat(role.compactNames().stream(), EMPTY_STEMS.stream())
        .filter(name -> name.length() != 1 || whole.length() < text.length())
        .flatMap(name -> unitAfter(whole, name, role).stream())
        .findFirst()
        .or(
            () ->
                role.unit(text.replaceFirst("^.*[_ ]([^_ ]+[_ ][^_ ]+)$", "$1"))
                    .filter(unit -> role != Role.TIME))
        .or(() -> role.unit(text.replaceFirst("^.*[_ ]", "")));
  }

  /** Those of its name, in lower case and without the unit. */
  List<String> words() {
    List<String> words = QualifiedName.words(name());
    for (int length = Math.min(words.size() - 1, 2);
        length > 0 && markedUnit().isEmpty();
        length--) {
      if (Unit.isAny(String.join("", words.subList(words.size() - length, words.size())))) {
        return words.subList(0, words.size() - length);
      }
    }
    return words;
  }

  /** Without the unit in brackets or after a comma. */
  String name() {
    Matcher marked = MARKED_UNIT.matcher(text);
    return marked.matches() ? marked.group(1).strip() : text;
  }

  private static boolean endsInUnit(String whole, String name, Role role) {
    return unitAfter(whole, name, role).isPresent();
  }

  /** As in "speed_kmh" and "speed in km/h". */
  private static Optional<Unit> unitAfter(String whole, String name, Role role) {
    if (!whole.startsWith(name)) {
      return Optional.empty();
    }
    String rest = whole.substring(name.length());
    return role.unit(rest.startsWith("in") ? rest.substring(2) : rest);
  }
}
