package io.fleetgov.producers.internal.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * How a file is laid out: its separator, its headings and where its data begin.
 *
 * @param headings as many as there are columns; in a file with none, their numbers from 1
 * @param units the row of units under the headings; it has no cells if there is none
 */
record Layout(
    Separator separator, List<Heading> headings, boolean headed, Cells units, Cells firstRow) {

  /** Titles and comments may take up this many rows before the data. */
  private static final int HEAD_ROWS = 300;

  /** The US EPA's files put both headings in one cell: "Test Time, secs Target Speed, mph". */
  private static final Pattern RUN_TOGETHER =
      Pattern.compile("([^,]++, ?[^\\s,]++) ++([^,]++, ?[^\\s,]++)");

  private static final Cells NO_UNITS = new Cells(0, List.of());

  static Layout detect(TextFile file, ReadOptions options) {
    Separator separator = Separator.COMMA;
    List<Cells> head = List.of();
    double bestScore = 0;
    String obstacle = "it holds no rows of two or more numbers";
    for (Separator candidate : Separator.values()) {
      List<Cells> rows = new ArrayList<>();
      try (CellReader reader = new CellReader(file, candidate)) {
        for (Cells row; rows.size() < HEAD_ROWS && (row = reader.next()) != null; ) {
          rows.add(row);
        }
      } catch (CellReader.SplitException e) {
        obstacle = String.valueOf(e.getMessage());
      }
      // The right separator is the one that leaves the most cells as clean values.
      double score =
          rows.stream()
              .filter(Layout::isData)
              .mapToDouble(row -> (double) row.values() / row.size())
              .sum();
      if (score > bestScore) {
        separator = candidate;
        head = rows;
        bestScore = score;
      }
    }
    if (head.isEmpty()) {
      throw file.error(obstacle);
    }
    return locate(file, separator, head, options);
  }

  private static Layout locate(
      TextFile file, Separator separator, List<Cells> head, ReadOptions options) {
    int firstData =
        IntStream.range(0, head.size()).filter(i -> isData(head.get(i))).findFirst().orElseThrow();
    // Notes above the table may hold numbers, so look for known headings before anything else.
    int headingRow =
        IntStream.range(0, head.size())
            .filter(i -> namesTimeAndMore(headings(head.get(i)), options))
            .findFirst()
            .orElseGet(() -> unknownHeadingRow(head, firstData));
    if (headingRow < 0) {
      Cells first = head.get(firstData);
      List<Heading> numbers =
          IntStream.rangeClosed(1, first.size())
              .mapToObj(n -> new Heading(Integer.toString(n)))
              .toList();
      return new Layout(separator, numbers, false, NO_UNITS, first);
    }
    List<Cells> below =
        head.subList(headingRow + 1, head.size()).stream().filter(row -> !row.isComment()).toList();
    boolean hasUnits = !below.isEmpty() && isUnits(below.get(0));
    if (below.size() <= (hasUnits ? 1 : 0)) {
      throw file.error("it has no rows under the headings on line " + head.get(headingRow).line());
    }
    return new Layout(
        separator,
        headings(head.get(headingRow)),
        true,
        hasUnits ? below.get(0) : NO_UNITS,
        below.get(hasUnits ? 1 : 0));
  }

  /** The last row above the data that has several cells and is not one of units, or -1. */
  private static int unknownHeadingRow(List<Cells> head, int firstData) {
    int row = firstData - 1;
    while (row >= 0
        && (headings(head.get(row)).size() < 2 || (row > 0 && isUnits(head.get(row))))) {
      row--;
    }
    return row;
  }

  private static List<Heading> headings(Cells row) {
    List<String> texts = new ArrayList<>(row.texts());
    texts.set(0, texts.get(0).replaceFirst("^#+\\s*", ""));
    Matcher together = RUN_TOGETHER.matcher(texts.get(0));
    if (texts.size() == 1 && together.matches()) {
      texts = List.of(together.group(1), together.group(2));
    }
    return texts.stream().map(Heading::new).toList();
  }

  private static boolean namesTimeAndMore(List<Heading> headings, ReadOptions options) {
    Set<Role> named = new HashSet<>();
    for (Heading heading : headings) {
      if (!DecimalMark.isNumber(heading.text())) {
        for (Role role : Role.KNOWN) {
          String chosen = options.columns().get(role);
          if (heading.names(role) || (chosen != null && heading.isCalled(chosen))) {
            named.add(role);
          }
        }
      }
    }
    named.remove(Role.VEHICLE);
    return named.contains(Role.TIME) && named.size() > 1;
  }

  private static boolean isData(Cells row) {
    return !row.isComment() && row.values() >= 2;
  }

  private static boolean isUnits(Cells row) {
    return row.values() == 0
        && row.texts().stream()
            .anyMatch(text -> Arrays.stream(Unit.values()).anyMatch(unit -> unit.isSpelled(text)));
  }
}
