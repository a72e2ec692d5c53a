package io.fleetgov.logs.internal.table;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds the headings in a row, also where it is split otherwise than the data. */
final class HeadingRow {
  /** The US EPA's files put both headings in one cell: "Test Time, secs Target Speed, mph". */
  private static final Pattern RUN_TOGETHER =
      Pattern.compile("([^,]++, ?[^\\s,]++) ++([^,]++, ?[^\\s,]++)");

  private static final Pattern COMMENT_MARK = Pattern.compile("^(#++|%++|//)\\s*");

  /** Any blank; any but one before a bracket; and two or more, as in columns of fixed width. */
  private static final List<Pattern> BLANKS =
      Stream.of(" ++", " ++(?![(\\[])", " {2,}").map(Pattern::compile).toList();

  private HeadingRow() {}

  /** {@code columns} is how many the data seem to have. */
  static List<Heading> of(Cells row, Separator separator, int columns) {
    List<String> texts = new ArrayList<>(row.texts());
    texts.set(0, COMMENT_MARK.matcher(texts.get(0)).replaceFirst(""));
    if (separator == Separator.SPACES && texts.get(0).isEmpty()) {
      texts.remove(0);
    }
    if (texts.size() != columns && (separator == Separator.SPACES || texts.size() == 1)) {
      String line = COMMENT_MARK.matcher(String.join(" ", row.written()).strip()).replaceFirst("");
      texts = splitAnew(line, columns).orElse(texts);
    }
    return texts.stream().map(Heading::new).toList();
  }

  static boolean namesTimeAndMore(List<Heading> headings, ReadOptions options) {
    List<Heading> words =
        headings.stream().filter(heading -> !DecimalMark.isNumber(heading.text())).toList();
    Predicate<Role> named =
        role -> {
          String chosen = options.columns().get(role);
          return words.stream()
              .anyMatch(
                  heading -> heading.names(role) || (chosen != null && heading.isCalled(chosen)));
        };
    // A compressor's map is the one table with no time.
    return (named.test(Role.MAP_RATIO) && named.test(Role.MAP_FLOW) && named.test(Role.MAP_SPEED))
        || (words.size() > 1
            && named.test(Role.TIME)
            && (LongForm.isHeaded(words)
                || Role.KNOWN.stream()
                    .filter(role -> role != Role.TIME && !role.units().isEmpty())
                    .anyMatch(named)));
  }

  private static Optional<List<String>> splitAnew(String line, int columns) {
    Matcher together = RUN_TOGETHER.matcher(line);
    if (together.matches()) {
      return Optional.of(List.of(together.group(1), together.group(2)));
    }
    return BLANKS.stream()
        .map(blanks -> List.of(blanks.split(line)))
        .filter(texts -> texts.size() == columns)
        .findFirst();
  }
}
