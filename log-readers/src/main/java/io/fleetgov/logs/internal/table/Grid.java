package io.fleetgov.logs.internal.table;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** A text table's rows of data, as cells. They are streamed, never held. */
final class Grid {
  final TextFile file;
  final Layout layout;
  final ReadOptions options;
  private final Predicate<Cells> skipped;
  private final Map<Integer, List<String>> words = new HashMap<>();

  Grid(TextFile file, ReadOptions options) {
    this.file = file;
    this.options = options;
    layout = Layout.detect(file, options);
    skipped = layout.skips();
  }

  Heading heading(int column) {
    return layout.headings().get(column);
  }

  /** Kept, since each time column is compared with every other column. */
  List<String> words(int column) {
    return words.computeIfAbsent(column, key -> heading(key).words());
  }

  IntStream columns() {
    return IntStream.range(0, layout.headings().size());
  }

  /** The first column whose heading, once compact, is one of some names. */
  OptionalInt find(Pattern names) {
    return columns()
        .filter(i -> names.matcher(Heading.compact(heading(i).text())).matches())
        .findFirst();
  }

  /** The column after a value that gives its unit in each row, as "unit" or "speed_unit" does. */
  OptionalInt unitColumnOf(int column) {
    String name = Pattern.quote(Heading.compact(heading(column).text()));
    return IntStream.of(column + 1)
        .filter(
            next ->
                next < layout.headings().size()
                    && Heading.compact(heading(next).text()).matches("(" + name + ")?units?"))
        .filter(next -> Unit.isAny(layout.firstCells(next).get(0)))
        .findAny();
  }

  /** Offers each row of data while {@code goOn} holds. Returns whether it went on to the end. */
  boolean scan(Predicate<Cells> goOn) {
    return scan(goOn, comment -> {});
  }

  boolean scan(Predicate<Cells> goOn, Consumer<Cells> comments) {
    try (CellReader reader = new CellReader(file, layout.separator())) {
      for (Cells cells = reader.next(); cells != null; cells = reader.next()) {
        boolean below = cells.line() >= layout.firstLine();
        if (below && skipped.test(cells)) {
          comments.accept(cells);
        } else if (below && !goOn.test(cells)) {
          return false;
        }
      }
      return true;
    } catch (CellReader.SplitException e) {
      throw file.error(String.valueOf(e.getMessage()));
    }
  }
}
