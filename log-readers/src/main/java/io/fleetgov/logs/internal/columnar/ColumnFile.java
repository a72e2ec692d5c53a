package io.fleetgov.logs.internal.columnar;

import java.io.IOException;
import java.util.List;

/** A binary file of columns. A damaged one may throw any exception, as its library sees fit. */
public interface ColumnFile {
  List<String> headings();

  /** One for each heading, and "" where the file gives none. */
  List<String> units();

  /** The columns that are each the time of those after it, if the file shows that. */
  List<Integer> timeColumns();

  /** What the user should know of the columns that were left out. */
  List<String> warnings();

  long rows();

  /** Fills in the next row's cells. A value that is absent is "". */
  void next(String[] cells) throws IOException;
}
