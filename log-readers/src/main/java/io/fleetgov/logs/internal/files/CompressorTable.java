package io.fleetgov.logs.internal.files;

import io.fleetgov.core.internal.Text;
import io.fleetgov.core.internal.airpath.MapPoint;
import io.fleetgov.logs.internal.table.Column;
import io.fleetgov.logs.internal.table.Role;
import io.fleetgov.logs.internal.table.Row;
import io.fleetgov.logs.internal.table.Table;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A supplier's table of a compressor's speed, flow and pressure ratio, with a point in each row.
 */
public final class CompressorTable {
  private static final int MAX_POINTS = 10_000;
  private static final double MAX_RATIO = 10;

  private final Table table;
  private final Optional<Column> marks;
  private final List<MapPoint> points = new ArrayList<>();
  private final Findings bad = new Findings();
  private final Findings unclear = new Findings();

  public CompressorTable(Table table) {
    this.table = table;
    List<Column> columns =
        Stream.of(Role.MAP_SPEED, Role.MAP_FLOW, Role.MAP_RATIO).map(table::require).toList();
    marks = table.optional(Role.MAP_LINE);
    table.forEachRow(columns, this::take);
    if (bad.count() > points.size()) {
      throw table.error("most of its rows cannot be used; " + bad.describe().get(0));
    }
  }

  public List<MapPoint> points() {
    return List.copyOf(points);
  }

  public List<String> warnings() {
    return Stream.of(table.warnings(), bad.describe(), unclear.describe())
        .flatMap(List::stream)
        .toList();
  }

  private void take(Row row) {
    MapPoint point =
        new MapPoint(
            row.value(Role.MAP_SPEED),
            row.value(Role.MAP_FLOW),
            row.value(Role.MAP_RATIO),
            lineOf(row));
    if (row.problem() != null) {
      bad.add(row.line(), row.problem());
    } else if (!(point.speedRadS() > 0
        && point.flowKgS() > 0
        && point.pressureRatio() >= 1
        && point.pressureRatio() <= MAX_RATIO)) {
      bad.add(
          row.line(),
          Text.format(
              "its speed and flow must be above 0, and its ratio from 1 to %.0f", MAX_RATIO));
    } else if (points.size() == MAX_POINTS) {
      throw table.error(row.line(), "a map may have at most " + MAX_POINTS + " points; thin it");
    } else {
      points.add(point);
    }
  }

  /** A note such as "near surge" marks nothing, and may not be what its writer meant. */
  private MapPoint.Line lineOf(Row row) {
    String text = marks.map(row::textAt).orElse("");
    String mark =
        Normalizer.normalize(text, Normalizer.Form.NFKC)
            .toLowerCase(Locale.ROOT)
            .replaceAll("[^a-z]|line|limit|point", "");
    if (mark.equals("surge") || mark.equals("choke")) {
      return MapPoint.Line.valueOf(mark.toUpperCase(Locale.ROOT));
    } else if (mark.contains("surge") || mark.contains("choke")) {
      unclear.add(
          row.line(), Text.quote(text) + " is not taken for a mark; write surge or choke alone");
    }
    return MapPoint.Line.NONE;
  }
}
