package io.fleetgov.logs.internal.table;

import io.fleetgov.core.internal.Text;
import io.fleetgov.schemas.internal.BadInputException;

/** Refuses an overlong line while a file is still only bytes, and so without delay. */
final class LineLimit {
  /** No character takes more than four. */
  private static final long MAX_BYTES = 4L * CellReader.MAX_ROW_CHARS;

  private final String name;
  private long lineFeeds;
  private long returns;
  private long lineBytes;

  LineLimit(String name) {
    this.name = name;
  }

  void take(byte[] bytes, int count) {
    for (int i = 0; i < count; i++) {
      if (bytes[i] == '\n') {
        lineFeeds++;
        lineBytes = 0;
      } else if (bytes[i] == '\r') {
        returns++;
        lineBytes = 0;
      } else if (++lineBytes > MAX_BYTES) {
        throw new BadInputException(
            Text.format(
                "%s: line %d: it is longer than %d characters; a table has a row a line",
                name, Math.max(lineFeeds, returns) + 1, CellReader.MAX_ROW_CHARS));
      }
    }
  }
}
