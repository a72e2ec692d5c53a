package io.fleetgov.logs.internal.files;

import java.util.ArrayList;
import java.util.List;

/** Counts rows with one kind of fault, and keeps the first few to show. */
final class Findings {
  private static final int MAX_SHOWN = 10;

  private final List<String> first = new ArrayList<>();
  private long count;

  void add(long line, String what) {
    if (count++ < MAX_SHOWN) {
      first.add("line " + line + ": " + what);
    }
  }

  /** Takes back all but the first so many. */
  void keep(long kept) {
    count = kept;
    first.subList((int) Math.min(kept, first.size()), first.size()).clear();
  }

  long count() {
    return count;
  }

  /** A line for each of the first, and one for the rest. */
  List<String> describe() {
    List<String> lines = new ArrayList<>(first);
    if (count > first.size()) {
      lines.add("and " + (count - first.size()) + " more like these");
    }
    return lines;
  }
}
