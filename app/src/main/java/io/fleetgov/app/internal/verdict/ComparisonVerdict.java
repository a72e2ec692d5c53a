package io.fleetgov.app.internal.verdict;

import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.Text;
import io.fleetgov.trainer.internal.compare.LogComparison;
import io.fleetgov.trainer.internal.compare.Misfit;
import io.fleetgov.trainer.internal.compare.Tally;
import java.util.ArrayList;
import java.util.List;

/** A comparison in three sentences: what happened, what would have, and how far to trust that. */
public record ComparisonVerdict(PlantSpec plant, LogComparison comparison, long rows) {
  /** Of the rows. A few bad ones change no verdict. */
  private static final double MANY_LEFT_OUT = 0.01;

  public List<String> sentences() {
    return List.of(whatHappened(), whatWouldHave(), trust() + leftOut() + ".");
  }

  /** The same sentences as answers, for the page. */
  public Verdict answers() {
    Tally logged = comparison.total.logged();
    Misfit.Grade grade = comparison.total.misfit().grade();
    boolean isSure = grade == Misfit.Grade.GOOD && leftOut().isEmpty();
    // The logged state is estimated by the plant, so a poor fit leaves even that in doubt.
    Tone safety =
        grade == Misfit.Grade.POOR
            ? Tone.WATCH
            : logged.violations() > 0
                ? Tone.ACT
                : logged.doubtful() > 0 || !leftOut().isEmpty() ? Tone.WATCH : Tone.GOOD;
    List<Finding> tasks = new ArrayList<>();
    tasks.add(
        new Finding(
            grade == Misfit.Grade.POOR
                ? Tone.ACT
                : isSure && misfits().isEmpty() ? Tone.PLAIN : Tone.WATCH,
            trust()
                + leftOut()
                + (grade == Misfit.Grade.POOR ? ". Run 'fleetgov fit' first." : ".")));
    if (logged.violations() > 0 && grade != Misfit.Grade.POOR) {
      tasks.add(
          new Finding(
              Tone.ACT,
              "Change what limits this current: a governor, or a slower rate limiter, is needed to keep the limits."));
    }
    return new Verdict(
        Answer.ofSafety(List.of(new Finding(safety, whatHappened()))),
        beside(grade),
        Answer.ofTasks(tasks));
  }

  private Answer beside(Misfit.Grade grade) {
    Tally governed = comparison.total.governed();
    Tally logged = comparison.total.logged();
    boolean safer = governed.violations() < logged.violations();
    boolean quicker = governed.lagRms() < logged.lagRms();
    boolean trusted = grade != Misfit.Grade.POOR;
    boolean asSafe = governed.violations() <= logged.violations();
    String reply;
    if (!trusted) {
      reply = "Not known.";
    } else if (!asSafe) {
      reply = "No, less safe than the logged control.";
    } else if (safer) {
      reply = quicker ? "Yes, safer and quicker." : "Safer, but slower.";
    } else {
      reply = quicker ? "Yes, as safe and quicker." : "No, as safe but no quicker.";
    }
    return new Answer(
        "Would the governor have done better?",
        reply,
        trusted && asSafe && (safer || quicker) ? Tone.GOOD : Tone.PLAIN,
        List.of(new Finding(Tone.PLAIN, whatWouldHave())));
  }

  /** The vehicles that the plant does not fit. */
  public List<String> misfits() {
    return comparison.byVehicle.entrySet().stream()
        .filter(vehicle -> vehicle.getValue().misfit().grade() == Misfit.Grade.POOR)
        .map(vehicle -> vehicle.getKey())
        .toList();
  }

  private String whatHappened() {
    Tally logged = comparison.total.logged();
    int vehicles = comparison.byVehicle.size();
    return Text.format(
        "As logged, the %s broke %s%s, and lagged the demand by %s (RMS).",
        vehicles == 1 ? "vehicle" : Wording.count(vehicles) + " vehicles",
        breaches(logged),
        logged.violations() == 0 && logged.doubtful() > 0
            ? " beyond doubt (" + Wording.count(logged.doubtful()) + " doubtful)"
            : "",
        lag(logged));
  }

  private String whatWouldHave() {
    Tally slewed = comparison.total.slewed();
    String rates =
        Text.format(
            "%s %s/s up and %s down",
            Wording.number(comparison.limiter.risePerS(), 3),
            plant.commandUnit(),
            Wording.number(comparison.limiter.fallPerS(), 3));
    return Text.format(
        "The governor would have broken %s, with a lag of %s; %s.",
        breaches(comparison.total.governed()),
        lag(comparison.total.governed()),
        slewed.violations() > 0
            ? "no rate limiter would have kept every limit"
            : comparison.limiter.isIdle(plant)
                ? "this driving needs no rate limit"
                : "the quickest rate limiter that breaks none ("
                    + rates
                    + ") would have lagged by "
                    + lag(slewed));
  }

  private String trust() {
    Misfit misfit = comparison.total.misfit();
    String errors = Wording.errors(misfit, plant);
    int misfits = misfits().size();
    return switch (misfit.grade()) {
      case UNKNOWN ->
          "The log is too short or too far from every limit to show whether the plant fits it, so these figures are only as good as its parameters";
      case POOR ->
          "Do not trust these figures: the plant does not fit this log, and is off by "
              + errors
              + " (RMS), more than the governor's margins cover";
      case GOOD ->
          "The plant follows this log to "
              + errors
              + " (RMS), which is inside the governor's margins, so these figures can be trusted to about that"
              + (misfits == 0
                  ? ""
                  : ", except for " + misfits + " vehicle(s) that it does not fit");
    };
  }

  private String leftOut() {
    double share = 1 - (double) comparison.total.logged().samples() / rows;
    return share < MANY_LEFT_OUT
        ? ""
        : "; but they say nothing of the "
            + Wording.number(100 * share, 2)
            + " % of its rows that are outside the plant's envelope or unusable, which may hold the worst";
  }

  private String breaches(Tally tally) {
    if (tally.violations() == 0) {
      return "no limit";
    }
    return Text.format(
        "a limit in %s of %s samples (%s)",
        Wording.count(tally.violations()),
        Wording.count(tally.samples()),
        Wording.depths(plant, i -> tally.violations(i) > 0, tally::peak));
  }

  private String lag(Tally tally) {
    return Wording.number(tally.lagRms(), 3) + " " + plant.commandUnit();
  }
}
