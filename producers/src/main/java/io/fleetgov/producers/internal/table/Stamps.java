package io.fleetgov.producers.internal.table;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Times written as ISO dates or clock readings rather than as numbers. */
final class Stamps {
  private static final Pattern CLOCK = Pattern.compile("\\d\\d:\\d\\d:\\d\\d([.,]\\d+)?");
  private static final Pattern DATE_TIME =
      Pattern.compile("\\d{4}-\\d\\d-\\d\\d[T ]" + CLOCK + "(?<zone>Z|[+-]\\d\\d:\\d\\d)?");

  private Stamps() {}

  /** The stamp in a cell. One with no zone is read as UTC, since only differences are used. */
  static Optional<Instant> parse(String cell) {
    String iso = (CLOCK.matcher(cell).matches() ? "1970-01-01T" + cell : cell);
    Matcher stamp = DATE_TIME.matcher(iso);
    if (!stamp.matches()) {
      return Optional.empty();
    }
    try {
      String zoned =
          iso.replace(' ', 'T').replace(',', '.') + (stamp.group("zone") == null ? "Z" : "");
      return Optional.of(OffsetDateTime.parse(zoned).toInstant());
    } catch (DateTimeException e) {
      return Optional.empty();
    }
  }
}
