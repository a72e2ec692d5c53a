package io.fleetgov.core.internal.fast;

import io.fleetgov.core.DecisionBatch;
import io.fleetgov.core.Dynamics;
import io.fleetgov.core.Model;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.Status;
import io.fleetgov.core.internal.Bisection;
import io.fleetgov.core.internal.PaperScale;
import io.fleetgov.core.internal.modes.RestBound;
import io.fleetgov.core.internal.textbook.Nominal;
import io.fleetgov.core.internal.textbook.RowRule;
import io.fleetgov.core.internal.traits.PlantTraits;
import java.util.function.DoublePredicate;

/**
 * The governor with a budget of predictions, each of a fixed greatest length: at the nominal, at
 * the proposal, and then at corrections. It takes the confirmed command nearest the demand.
 */
final class BoundedSearch implements Search {
  /**
   * On the paper's window. A confirmed command stands unless a further trial promises this much.
   */
  private static final double WORTHWHILE_GAIN_A = 0.0004;

  /** A nominal is plausible up to this many times the step that its state has room for at rest. */
  private static final double PLAUSIBLE_REACH = 1.5;

  /** A plant that rides a limit has no room, yet may cross its window this often in a horizon. */
  private static final double CROSSINGS_A_HORIZON = 7.5;

  /** A first trial that goes by the room alone takes this share of it. */
  private static final double TRIED_REACH = 0.8;

  /** Halvings in the search for a trial whose prediction will end in time. */
  private static final int END_HALVINGS = 6;

  /** Of a steady margin: how far inside such a trial aims, for the error of its extrapolation. */
  private static final double END_AIM_SHARE = 0.02;

  private final Group group;
  private final int budget;
  private final boolean byReach;
  private final int maxSteps;
  private final Nominal nominal;
  private final StepResponses responses;
  private final Linearisations leading;
  private final PeakPredictions last;
  private final Dynamics dynamics;
  private final DoublePredicate keepsSteadyMargin;
  private final double[] values;
  private final double worthwhileGain;
  private final double ridingStep;
  private final double idleCommand;

  /** By slot: the command to predict next, or NaN once it is decided. */
  private final double[] trials = new double[Group.SLOTS];

  /**
   * With {@code byReach}, the first trial goes by the room that the state has, and not by the
   * nominal.
   */
  BoundedSearch(Group group, Model model, int budget, boolean byReach) {
    // With one prediction there is no second chance, and a nominal lies on either side of the
    // limit.
    this.byReach = byReach || budget == 1;
    this.group = group;
    this.budget = budget;
    PlantSpec spec = group.spec;
    maxSteps = PredictionLength.of(group.plant);
    nominal = new Nominal(spec, model);
    responses = StepResponses.of(group.plant);
    // Every command is confirmed, so Mbar only aims the trials, and Rbar would only slow them.
    RowRule rule =
        new RowRule(Model.baseline(spec).withMbar(responses.plausibleMbar(model.mbar())));
    leading = new Linearisations(group, rule, maxSteps);
    last = PeakPredictions.forPeaks(group);
    dynamics = group.plant.newDynamics();
    keepsSteadyMargin = group.plain::keepsSteadyMargin;
    values = new double[spec.constraintCount()];
    idleCommand = PlantTraits.of(group.plant).idleCommand();
    worthwhileGain = PaperScale.distance(WORTHWHILE_GAIN_A, spec);
    ridingStep = CROSSINGS_A_HORIZON * spec.window().width() / spec.horizonSteps();
  }

  @Override
  public void decide(DecisionBatch out) {
    for (int slot = 0; slot < group.size(); slot++) {
      trials[slot] = firstTrial(slot, out);
    }
    for (int made = 1; made < budget; made++) {
      predictWithSlopes(made, out);
    }
    predictLast(out);
  }

  /** The nominal, unless it is further off than the state can have room for. */
  private double firstTrial(int slot, DecisionBatch out) {
    double previous = group.previous(slot);
    double demand = group.demand(slot);
    double command = nominal.command(group.state(slot), previous, demand);
    out.nominal()[group.row(slot)] = command;
    if (!byReach && Math.abs(command - previous) <= ridingStep) {
      return command;
    }
    // A rise up to the idle command uses room that is already there, which no slope shows.
    double from = Math.max(previous, Math.min(idleCommand, demand));
    dynamics.constraints(group.state(slot), from, values);
    double reach = from - previous + responses.reach(values, from, demand);
    if (!byReach) {
      return Math.abs(command - previous) <= PLAUSIBLE_REACH * reach + ridingStep
          ? command
          : previous;
    }
    double step = TRIED_REACH * reach;
    double trial =
        step < Math.abs(demand - previous)
            ? previous + Math.copySign(step, demand - previous)
            : demand;
    if (!group.plain.keepsSteadyMargin(trial)) {
      // It would be refused at every sample.
      trial = Bisection.lastTrue(previous, trial, keepsSteadyMargin);
    }
    out.proposal()[group.row(slot)] = trial;
    return trial;
  }

  private void predictWithSlopes(int made, DecisionBatch out) {
    for (int slot = 0; slot < group.size(); slot++) {
      if (!Double.isNaN(trials[slot])) {
        leading.add(slot, trials[slot]);
      }
    }
    leading.run(maxSteps);
    for (int slot = 0; slot < group.size(); slot++) {
      if (!Double.isNaN(trials[slot])) {
        boolean confirmed = take(leading, slot, out);
        trials[slot] = nextTrial(slot, confirmed, out);
        if (made == 1) {
          out.proposal()[group.row(slot)] =
              Double.isNaN(trials[slot]) ? leading.command(slot) : trials[slot];
        }
        describe(leading, slot, out);
      }
    }
  }

  private void predictLast(DecisionBatch out) {
    for (int slot = 0; slot < group.size(); slot++) {
      if (!Double.isNaN(trials[slot])) {
        last.add(slot, trials[slot]);
      }
    }
    last.run(maxSteps);
    for (int slot = 0; slot < group.size(); slot++) {
      if (!Double.isNaN(trials[slot])) {
        take(last, slot, out);
        describe(last, slot, out);
      }
    }
  }

  /** Counts a prediction, and takes its command if it is confirmed. No trial is a step back. */
  private boolean take(Predictions predictions, int slot, DecisionBatch out) {
    int row = group.row(slot);
    out.predictions()[row]++;
    boolean confirmed = predictions.confirms(slot);
    if (confirmed) {
      out.command()[row] = predictions.command(slot);
      out.status()[row] = Status.CORRECTED;
    }
    return confirmed;
  }

  /** If it was the proposal's prediction, writes what it showed. */
  private void describe(Predictions predictions, int slot, DecisionBatch out) {
    int row = group.row(slot);
    if (predictions.command(slot) != out.proposal()[row]) {
      return;
    }
    if (out.status()[row] == Status.CORRECTED && out.command()[row] == out.proposal()[row]) {
      out.status()[row] = Status.CONFIRMED;
    }
    for (int i = 0; i < values.length; i++) {
      double peak = predictions.peak(slot, i);
      out.proposalPeak(i)[row] = predictions.isComplete(slot) || peak > 0 ? peak : Double.NaN;
    }
  }

  /** Nearer the demand than any command confirmed so far; NaN if no such trial is worth making. */
  private double nextTrial(int slot, boolean confirmed, DecisionBatch out) {
    double tried = leading.command(slot);
    double best = out.command()[group.row(slot)];
    double demand = group.demand(slot);
    double next = leading.solution(slot);
    if (!Double.isNaN(next) && leading.rows(slot).steps == maxSteps) {
      next = endingInTime(slot, best, next);
    }
    if (!confirmed && (Double.isNaN(next) || next == tried)) {
      // From near by, no solution means that there is no room. From afar it may be the remainder's
      // doing.
      boolean noRoom = Double.isNaN(next) && Math.abs(tried - best) <= ridingStep;
      next = noRoom ? best : (best + tried) / 2;
    }
    double gain = (next - best) * Math.signum(demand - group.previous(slot));
    if (out.status()[group.row(slot)] == Status.HELD) {
      return next == tried ? Double.NaN : next;
    }
    // The demand itself is always worth reaching: a gentle one must pass unchanged.
    return gain > worthwhileGain || (gain > 0 && next == demand) ? next : Double.NaN;
  }

  /**
   * A trial is wasted if its prediction is cut off, so it stays where the early end should pass.
   */
  private double endingInTime(int slot, double best, double wanted) {
    if (maxSteps > group.spec.horizonSteps() || endsInTime(slot, wanted)) {
      return wanted;
    }
    double passes = best;
    double fails = wanted;
    for (int halving = 0; halving < END_HALVINGS; halving++) {
      double middle = (passes + fails) / 2;
      if (endsInTime(slot, middle)) {
        passes = middle;
      } else {
        fails = middle;
      }
    }
    return passes == best ? fails : passes;
  }

  private boolean endsInTime(int slot, double command) {
    RestBound rest = group.rest;
    boolean ends = rest != null && rest.find(leading.endStateAt(slot, command), command);
    for (int i = 0; rest != null && ends && i < values.length; i++) {
      ends = rest.of(i) <= -END_AIM_SHARE * group.spec.constraints().get(i).steadyMargin();
    }
    return ends;
  }
}
