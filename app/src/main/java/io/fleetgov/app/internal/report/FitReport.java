package io.fleetgov.app.internal.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.fleetgov.app.internal.verdict.Answer;
import io.fleetgov.app.internal.verdict.Finding;
import io.fleetgov.app.internal.verdict.Tone;
import io.fleetgov.app.internal.verdict.Verdict;
import io.fleetgov.app.internal.verdict.Wording;
import io.fleetgov.core.Plant;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.Text;
import io.fleetgov.core.internal.airpath.MapPoint;
import io.fleetgov.core.internal.plant.SteadyRange;
import io.fleetgov.core.internal.traits.PlantTraits;
import io.fleetgov.logs.internal.table.Table;
import io.fleetgov.trainer.internal.compare.Misfit;
import io.fleetgov.trainer.internal.plantfit.Draft;
import io.fleetgov.trainer.internal.plantfit.LogFit;
import io.fleetgov.trainer.internal.plantfit.MapFit;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Words what {@code fit} has found, part by part. */
public final class FitReport {
  private static final int POINTS_IN_A_LINE = 200;
  private static final int MAX_LINES = 20;

  private final List<String> verdict = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();
  private final List<String> fileWarnings = new ArrayList<>();
  private final Figures figures = new Figures();

  public List<String> verdict() {
    return verdict;
  }

  public Figures figures() {
    return figures;
  }

  public void warn(Path file, List<String> lines) {
    lines.forEach(line -> fileWarnings.add(Table.nameOf(file) + ": " + line));
  }

  public void add(LogFit fit) {
    PlantSpec spec = fit.fitted.spec();
    Misfit.Grade grade = fit.after.grade();
    verdict.add(
        grade == Misfit.Grade.UNKNOWN
            ? "The driving that was held out comes near no limit, so it cannot show how well the plant finds one."
            : Text.format(
                "On %.0f s of driving that the fit did not see, the plant is off by %s (RMS), where it was off by %s.",
                fit.data.heldOutS(),
                Wording.errors(fit.after, spec),
                Wording.errors(fit.before, spec)));
    if (grade != Misfit.Grade.UNKNOWN) {
      verdict.add(
          grade == Misfit.Grade.GOOD
              ? "That is inside the robust governor's margins."
              : "That is more than the robust governor's margins cover, so do not govern with this file; start from parameters nearer to your stack's, and fit one kind of stack at a time.");
    }
    List<Figures> errors = new ArrayList<>();
    for (int i = 0; i < fit.sensors.size(); i++) {
      errors.add(
          errorOf(
              fit.sensors.get(i).name(),
              fit.before.ofSensor(i),
              fit.after.ofSensor(i),
              fit.sensors.get(i).noise()));
    }
    for (int i = 0; i < spec.constraintCount(); i++) {
      errors.add(
          errorOf(
              spec.constraintNames().get(i),
              fit.before.ofConstraint(i),
              fit.after.ofConstraint(i),
              Double.NaN));
    }
    figures
        .with("grade", grade.name().toLowerCase(Locale.ROOT))
        .with("logged_s", fit.data.offeredS())
        .with("fitted_s", fit.data.fittedS())
        .with("held_out_s", fit.data.heldOutS())
        .withRows("held_out_errors", errors)
        .withLines("assumed", fit.assumed)
        .withLines("left_alone", fit.leftAlone);
    warnings.addAll(fit.warnings);
  }

  public void add(MapFit map, Path plot) {
    verdict.add(describe(map));
    figures.with(
        "compressor_map",
        new Figures()
            .with("points", map.points.size())
            .with("speed_lines", map.speedsRadS.size())
            .with("rms_distance", map.distance.value())
            .with("worst_distance", map.worstDistance)
            .with("plot", plot.toString()));
    warnings.addAll(map.warnings);
  }

  public void finish(Draft draft, Plant plant, Path out) {
    SteadyRange.of(plant)
        .filter(range -> range.min() > plant.spec().window().min())
        .ifPresent(
            range ->
                warnings.add(
                    Text.format(
                        "below %.0f A this stack rests too near a limit, so a governor stays above that%s",
                        range.min(),
                        PlantTraits.of(plant)
                            .idleAdvice()
                            .map(
                                advice ->
                                    "; to go lower, give its controller a least flow, and "
                                        + advice)
                            .orElse(""))));
    warnings.addAll(fileWarnings);
    figures
        .with("out", out.toString())
        .with("hash", plant.spec().parameterHash())
        .withRows(
            "changed",
            draft.changes().stream()
                .map(
                    change ->
                        new Figures()
                            .with("name", change.key())
                            .with("before", change.before())
                            .with("after", change.after()))
                .toList())
        .withLines("warnings", warnings);
  }

  /** The table's points, the fitted speed lines, and the draft's surge and choke lines. */
  public static void writePlot(Path file, MapFit map, Draft draft) {
    Answer fit =
        new Answer(
            "Does the fitted map follow the table?",
            "To within " + Wording.number(100 * map.worstDistance, 2) + " %.",
            Tone.PLAIN,
            List.of(new Finding(Tone.PLAIN, describe(map))));
    List<Finding> tasks =
        Stream.concat(
                map.warnings.stream()
                    .map(each -> new Finding(Tone.WATCH, Wording.capital(each) + ".")),
                Stream.of(
                    new Finding(
                        Tone.PLAIN,
                        "A map alone does not say whether a vehicle is safe. 'fleetgov compare' does, from a log.")))
            .toList();
    ObjectNode data =
        new Figures()
            .with("command_unit", "A")
            .with(new Verdict(fit, Answer.ofTasks(tasks)))
            .toJson();
    Map<String, Double> values = draft.values();
    for (String line : List.of("surge", "choke")) {
      data.putObject(line)
          .put("slope", values.getOrDefault(line + "_slope_s_kg", 0.0) / 1000)
          .put("offset", values.get(line + "_offset"));
    }
    ObjectNode points = data.putObject("points");
    HtmlReport.putColumn(
        points, "flow_g_s", map.points.stream().mapToDouble(point -> 1000 * point.flowKgS()));
    HtmlReport.putColumn(
        points, "pressure_ratio", map.points.stream().mapToDouble(MapPoint::pressureRatio));
    double topRatio =
        1.1 * map.points.stream().mapToDouble(MapPoint::pressureRatio).max().orElseThrow();
    double[] ratios =
        IntStream.rangeClosed(0, POINTS_IN_A_LINE)
            .mapToDouble(i -> 1 + (topRatio - 1) * i / POINTS_IN_A_LINE)
            .toArray();
    DoubleBinaryOperator flow = map.newFlowBySpeedAndRatio();
    ArrayNode lines = data.putArray("speed_lines");
    for (int i = 0; i < map.speedsRadS.size(); i += 1 + map.speedsRadS.size() / MAX_LINES) {
      double speedRadS = map.speedsRadS.get(i);
      ObjectNode line = lines.addObject().put("rpm", Math.round(speedRadS * 30 / Math.PI));
      HtmlReport.putColumn(
          line,
          "flow_g_s",
          Arrays.stream(ratios)
              .map(ratio -> Math.max(-1000, 1000 * flow.applyAsDouble(speedRadS, ratio))));
      HtmlReport.putColumn(line, "pressure_ratio", Arrays.stream(ratios));
    }
    HtmlReport.write(file, "map.html", List.of("map.js"), data);
  }

  private static String describe(MapFit map) {
    return Text.format(
        "The fitted map is within %s %% of the table's %d points (RMS), and within %s %% of the worst.",
        Wording.number(100 * map.distance.value(), 2),
        map.points.size(),
        Wording.number(100 * map.worstDistance, 2));
  }

  private static Figures errorOf(String name, double before, double after, double noise) {
    return new Figures()
        .with("name", name)
        .with("rmse_before", before)
        .with("rmse_after", after)
        .with("noise", noise);
  }
}
