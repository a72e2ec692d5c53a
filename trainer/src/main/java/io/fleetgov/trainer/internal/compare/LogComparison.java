package io.fleetgov.trainer.internal.compare;

import io.fleetgov.core.Governor;
import io.fleetgov.core.Governors;
import io.fleetgov.core.Model;
import io.fleetgov.core.Plant;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.loop.ClosedLoop;
import io.fleetgov.core.internal.loop.EstimatedDrive;
import io.fleetgov.core.internal.loop.LoggedDrive;
import io.fleetgov.core.internal.loop.Scenario;
import io.fleetgov.core.internal.robust.RobustPlant;
import io.fleetgov.core.internal.robust.Sensors;
import io.fleetgov.core.internal.robust.StateEstimation;
import io.fleetgov.core.internal.textbook.SlewGovernor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What a log's vehicles did, beside what the robust governor and the best rate limiter would have
 * done. Those two drive the plant in closed loop, so each meets the states that it makes itself.
 */
public final class LogComparison {
  /** At first an estimate is only its readings, so these steps give no peak and nothing certain. */
  private static final int STARTING_STEPS = 10;

  /** The same noise every time, so that a comparison can be repeated. */
  private static final long NOISE_SEED = 1;

  private static final int TRACE_LEAD_ROWS = 2_000;
  private static final int ROWS_IN_A_REPORT = 500;

  /** The figures of some drives. */
  public record Sides(Tally logged, Tally governed, Tally slewed, Misfit misfit) {
    private void addAll(Sides other) {
      logged.addAll(other.logged);
      governed.addAll(other.governed);
      slewed.addAll(other.slewed);
      misfit.addAll(other.misfit);
    }
  }

  private record Run(LoggedDrive drive, Sides sides, List<Moment> worst) {}

  public final Sides total;
  public final SortedMap<String, Sides> byVehicle = new TreeMap<>();
  public final SlewSearch.Limiter limiter;
  public final List<Moment> moments;

  private final Plant plant;
  private final PlantSpec spec;
  private final Sensors sensors;
  private final Runnable rowsDone;

  /**
   * @param plant must have an uncertainty
   * @param sensors the log's, with their noise. The governor gets the same.
   * @param progress is told the share that is done, by any thread
   */
  public LogComparison(
      Plant plant,
      Model model,
      Sensors sensors,
      List<LoggedDrive> drives,
      DoubleConsumer progress) {
    this.plant = plant;
    this.sensors = sensors;
    spec = plant.spec();
    AtomicLong done = new AtomicLong();
    double rows = 3.0 * drives.stream().mapToLong(LoggedDrive::rows).sum();
    rowsDone = () -> progress.accept(done.addAndGet(ROWS_IN_A_REPORT) / rows);
    CompletableFuture<SlewSearch.Limiter> search =
        CompletableFuture.supplyAsync(() -> new SlewSearch(plant, drives).run());
    List<Run> runs = drives.parallelStream().map(this::estimate).toList();
    moments = Moment.choose(runs.stream().flatMap(run -> run.worst.stream()).toList());
    moments.forEach(this::trace);

    StateEstimation estimation = StateEstimation.from(sensors, plant);
    ThreadLocal<Governor> governors =
        ThreadLocal.withInitial(() -> estimation.newGovernor(Governors::guarded, model));
    runs.parallelStream().forEach(run -> govern(run, estimation, governors.get()));
    limiter = search.join();
    runs.parallelStream().forEach(this::slew);

    total = newSides();
    for (Run run : runs) {
      total.addAll(run.sides);
      byVehicle.computeIfAbsent(run.drive.vehicleId(), id -> newSides()).addAll(run.sides);
    }
  }

  /**
   * Begins the survey that a plant's first governor waits for, so that a log can be read meanwhile.
   */
  public static void prepare(Plant plant) {
    Thread survey = new Thread(() -> Governors.prg(new RobustPlant(plant)), "survey");
    survey.setDaemon(true);
    survey.start();
  }

  private Sides newSides() {
    return new Sides(new Tally(spec), new Tally(spec), new Tally(spec), new Misfit(plant, sensors));
  }

  private Run estimate(LoggedDrive drive) {
    Sides sides = newSides();
    List<List<Moment>> worst =
        Stream.<List<Moment>>generate(ArrayList::new).limit(spec.constraintCount()).toList();
    double[] unknown = new double[spec.constraintCount()];
    Arrays.fill(unknown, Double.POSITIVE_INFINITY);
    Consumer<EstimatedDrive> misfit = sides.misfit.follow(drive);
    for (EstimatedDrive logged = new EstimatedDrive(drive, plant, sensors); logged.advance(); ) {
      int row = logged.row();
      double[] values = logged.constraints();
      misfit.accept(logged);
      sides.logged.addCommand(drive, row, drive.command(row));
      boolean settled = drive.elapsedS(row) >= STARTING_STEPS * spec.stepS();
      sides.logged.addConstraints(values, settled ? logged.deviations() : unknown);
      if (settled) {
        sides.logged.addPeaks(values);
        for (int i = 0; i < values.length; i++) {
          if (Moment.mayJoin(worst.get(i), values[i])) {
            Moment.offer(worst.get(i), new Moment(drive, row, i, values[i], spec));
          }
        }
      }
      note(row);
    }
    return new Run(drive, sides, worst.stream().flatMap(List::stream).toList());
  }

  /** The estimator forgets within seconds, so it need not start at the drive's beginning. */
  private void trace(Moment moment) {
    LoggedDrive drive = moment.drive;
    int from = Math.max(0, moment.row - TRACE_LEAD_ROWS);
    EstimatedDrive logged =
        new EstimatedDrive(
            drive.part(from, Math.min(drive.rows(), moment.row + TRACE_LEAD_ROWS)), plant, sensors);
    while (logged.advance()) {
      int row = from + logged.row();
      if (moment.covers(row)) {
        moment.logged.add(
            new Moment.Point(
                row, drive.command(row), logged.state().clone(), logged.constraints().clone()));
      }
    }
  }

  private void govern(Run run, StateEstimation estimation, Governor governor) {
    LoggedDemand demand = new LoggedDemand(run.drive, spec.stepS());
    Scenario scenario = new Scenario(demand, spec.window(), null, NOISE_SEED);
    ClosedLoop loop = ClosedLoop.supervised(estimation, governor, scenario, demand.durationS());
    follow(loop, run.drive, run.sides.governed, moment -> moment.governed);
  }

  private void slew(Run run) {
    LoggedDemand demand = new LoggedDemand(run.drive, spec.stepS());
    ClosedLoop loop =
        new ClosedLoop(
            StateEstimation.direct(plant),
            new SlewGovernor(spec, limiter.risePerS(), limiter.fallPerS()),
            new Scenario(demand, limiter.range(), null, null),
            demand.durationS());
    follow(loop, run.drive, run.sides.slewed, moment -> moment.slewed);
  }

  /** A row stands for the steps since the one before, so no violation hides between rows. */
  private void follow(
      ClosedLoop loop, LoggedDrive drive, Tally tally, Function<Moment, List<Moment.Point>> path) {
    LoggedDemand grid = new LoggedDemand(drive, spec.stepS());
    List<Moment> own = moments.stream().filter(moment -> moment.drive.equals(drive)).toList();
    double[] exact = new double[spec.constraintCount()];
    double[] highest = new double[exact.length];
    long step = -1;
    for (int row = 0; row < drive.rows(); row++) {
      for (boolean first = true; step < grid.stepOf(row) && loop.advance(); first = false) {
        step++;
        for (int i = 0; i < highest.length; i++) {
          highest[i] = first ? loop.constraint(i) : Math.max(highest[i], loop.constraint(i));
        }
      }
      tally.addCommand(drive, row, loop.command());
      tally.addConstraints(highest, exact);
      tally.addPeaks(highest);
      for (Moment moment : own) {
        if (moment.covers(row)) {
          double[] values =
              IntStream.range(0, exact.length).mapToDouble(loop::constraint).toArray();
          path.apply(moment)
              .add(new Moment.Point(row, loop.command(), loop.trueState().clone(), values));
        }
      }
      note(row);
    }
  }

  private void note(int row) {
    if (row % ROWS_IN_A_REPORT == ROWS_IN_A_REPORT - 1) {
      rowsDone.run();
    }
  }
}
