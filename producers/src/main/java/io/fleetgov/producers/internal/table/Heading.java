package io.fleetgov.producers.internal.table;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A column's heading, which may hold a name and a unit in any of the usual arrangements. */
record Heading(String text) {
  /** "speed (km/h)", "speed [km/h]" or "speed, km/h". */
  private static final Pattern MARKED_UNIT =
      Pattern.compile("([^(\\[,]*)[(\\[,]([^()\\[\\],]*)[)\\]]?");

  /** Stems that mean nothing, so that the unit alone names the column: "mph", "cycSecs". */
  private static final List<String> EMPTY_STEMS = List.of("", "cyc");

  /** Lower case, with nothing but letters, digits and per-cent signs. */
  static String compact(String text) {
    return text.toLowerCase(Locale.ROOT).replaceAll("[^\\p{L}\\p{N}%]", "").replace("pct", "%");
  }

  /** Whether this names a role, be its unit known, unknown or absent. */
  boolean names(Role role) {
    String whole = compact(text);
    if (role.compactNames().stream().anyMatch(name -> endsInUnit(whole, name, role))) {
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
        && role.compactNames().contains(name)
        && Role.KNOWN.stream()
            .noneMatch(other -> other.compactNames().contains(name) && unit(other).isPresent());
  }

  /** Whether a user who typed {@code typed} means this column. */
  boolean isCalled(String typed) {
    return text.equalsIgnoreCase(typed.strip()) || name().equalsIgnoreCase(typed.strip());
  }

  /** The unit in brackets or after a comma, as written, or "". */
  String markedUnit() {
    Matcher marked = MARKED_UNIT.matcher(text);
    return marked.matches() ? marked.group(2).strip() : "";
  }

  /** The role's unit that this heading gives, if it gives one. */
  Optional<Unit> unit(Role role) {
    if (!markedUnit().isEmpty()) {
      return role.unit(markedUnit());
    }
    String whole = compact(text);
    return Stream.concat(role.compactNames().stream(), EMPTY_STEMS.stream())
        .filter(whole::startsWith)
        .flatMap(name -> role.unit(whole.substring(name.length())).stream())
        .findFirst()
        .or(() -> role.unit(text.replaceFirst("^.*[_ ]", "")));
  }

  private String name() {
    Matcher marked = MARKED_UNIT.matcher(text);
    return marked.matches() ? marked.group(1).strip() : text;
  }

  private static boolean endsInUnit(String whole, String name, Role role) {
    return whole.startsWith(name) && role.unit(whole.substring(name.length())).isPresent();
  }
}
