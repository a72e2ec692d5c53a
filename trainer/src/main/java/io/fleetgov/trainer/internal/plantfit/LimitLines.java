package io.fleetgov.trainer.internal.plantfit;

import io.fleetgov.core.internal.Text;
import io.fleetgov.core.internal.airpath.AirPathParameter;
import io.fleetgov.core.internal.airpath.MapPoint;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.apache.commons.math3.stat.regression.SimpleRegression;

/**
 * The surge and choke lines, from a map's marked points. The plant's lines are straight and real
 * ones bend, so each is moved until no marked point lies on its safe side.
 */
final class LimitLines {
  /** In pressure ratio. A line that gives up more than this is worth a warning. */
  private static final double MUCH_ROOM = 0.1;

  private LimitLines() {}

  /** Returns warnings. */
  static List<String> fit(Draft draft, List<MapPoint> points) {
    List<String> warnings = new ArrayList<>();
    fit(
            draft,
            points,
            MapPoint.Line.SURGE,
            AirPathParameter.SURGE_SLOPE_S_KG,
            AirPathParameter.SURGE_OFFSET)
        .ifPresent(warnings::add);
    fit(
            draft,
            points,
            MapPoint.Line.CHOKE,
            AirPathParameter.CHOKE_SLOPE_S_KG,
            AirPathParameter.CHOKE_OFFSET)
        .ifPresent(warnings::add);
    return warnings;
  }

  private static Optional<String> fit(
      Draft draft,
      List<MapPoint> points,
      MapPoint.Line line,
      AirPathParameter slope,
      AirPathParameter offset) {
    String name = line.name().toLowerCase(Locale.ROOT);
    List<MapPoint> marked = points.stream().filter(point -> point.line() == line).toList();
    SimpleRegression regression = new SimpleRegression();
    marked.forEach(point -> regression.addData(point.flowKgS(), point.pressureRatio()));
    if (!(regression.getSlope() > 0)) {
      return Optional.of(
          Text.format(
              "the table does not mark a rising %s line, so %s and %s stay as they were; check them in the plot",
              name, slope.key(), offset.key()));
    }
    draft.set(slope, regression.getSlope(), 6);
    DoubleSummaryStatistics offsets =
        marked.stream()
            .mapToDouble(point -> point.pressureRatio() - draft.get(slope) * point.flowKgS())
            .summaryStatistics();
    draft.set(offset, line == MapPoint.Line.SURGE ? offsets.getMin() : offsets.getMax(), 6);
    double room = offsets.getMax() - offsets.getMin();
    return room <= MUCH_ROOM
        ? Optional.empty()
        : Optional.of(
            Text.format(
                "the table's %s line bends, so the straight one gives up as much as %.2f of pressure ratio; mark only the speeds that you use",
                name, room));
  }
}
