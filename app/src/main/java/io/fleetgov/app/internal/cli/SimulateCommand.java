package io.fleetgov.app.internal.cli;

import io.fleetgov.app.internal.offline.Simulation;
import io.fleetgov.core.Governor;
import io.fleetgov.core.Governors;
import io.fleetgov.core.Model;
import io.fleetgov.core.Plant;
import io.fleetgov.core.internal.Budget;
import io.fleetgov.core.internal.loop.ClosedLoop;
import io.fleetgov.core.internal.loop.Scenario;
import io.fleetgov.core.internal.loop.Simulator;
import io.fleetgov.core.internal.profile.DemandProfile;
import io.fleetgov.core.internal.robust.StateEstimation;
import io.fleetgov.core.internal.textbook.PrgSearch;
import io.fleetgov.core.internal.textbook.SlewGovernor;
import io.fleetgov.logs.internal.table.Table;
import io.fleetgov.schemas.internal.BadInputException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "simulate",
    description = {
      "Drive one simulated vehicle through a demand profile, and write its log.",
      "The governor slew is a rate limiter, and needs --rise and --fall. The governor nn needs --model."
    },
    footer = "fleetgov simulate --profile examples/drive-a.csv --out run.csv")
final class SimulateCommand implements Runnable {
  private static final Logger LOG = LoggerFactory.getLogger(SimulateCommand.class);

  enum Kind {
    NONE,
    PRG,
    NN,
    MNN,
    GUARDED,
    BOUNDED,
    SLEW
  }

  @Option(
      names = "--profile",
      paramLabel = "FILE",
      required = true,
      description = "Speed, power or current over time; - is standard input.")
  Path file;

  @Option(
      names = "--governor",
      paramLabel = "NAME",
      defaultValue = "guarded",
      description =
          "none, prg (exact), nn (the network alone), mnn (corrected), guarded (also confirmed), bounded (on a budget) or slew.")
  Kind kind;

  @Option(
      names = "--duration",
      paramLabel = "SECONDS",
      description = "How long to drive (default: the profile's length).")
  @Nullable Double durationS;

  @Option(
      names = "--prg-iterations",
      paramLabel = "N",
      description = "Bisection steps of the prg governor.")
  int prgIterations = PrgSearch.PAPER_ITERATIONS;

  @Option(
      names = BudgetOptions.FLAG,
      paramLabel = "N",
      description = "The most predictions a decision of the bounded governor (default: 2).")
  @Nullable Integer budget;

  @Option(
      names = "--rise",
      paramLabel = "A_PER_S",
      description = "The fastest rise of the slew governor.")
  @Nullable Double risePerS;

  @Option(
      names = "--fall",
      paramLabel = "A_PER_S",
      description = "Its fastest fall, as a number above 0.")
  @Nullable Double fallPerS;

  @Option(
      names = "--true-parameters",
      paramLabel = "FILE",
      description =
          "The simulated stack's parameters, where the governor's are only a fit to them.")
  @Nullable Path trueParameters;

  @Mixin OfflineOptions offline;
  @Mixin SolverOptions solver;
  @Mixin SensorOptions sensors;
  @Mixin PlantOptions chosen;
  @Mixin ScenarioOptions conditions;

  @Mixin ProfileOptions profileOptions;
  @Mixin OutputOptions output;

  @Override
  public void run() {
    if (budget != null && kind != Kind.BOUNDED) {
      throw new BadInputException(
          "--budget needs --governor bounded; the prg's is --prg-iterations");
    } else if ((kind == Kind.SLEW) != (risePerS != null)
        || (kind == Kind.SLEW) != (fallPerS != null)) {
      throw new BadInputException("--governor slew, --rise and --fall go together");
    }
    StateEstimation estimation = sensors.estimation(chosen.plant());
    Governor governor = estimation.newGovernor(this::governor, model());
    Scenario scenario = scenario();
    DemandProfile profile = scenario.profile();

    double driveS = durationS == null ? profile.durationS() : Limits.durationS(durationS);
    if (driveS > profile.durationS()) {
      LOG.warn(
          "{} ends after {} s, and its last demand is held from then on",
          Table.nameOf(file),
          profile.durationS());
    }
    // The others are the paper's, and are shown as they are.
    ClosedLoop loop =
        kind == Kind.GUARDED || kind == Kind.BOUNDED
            ? ClosedLoop.supervised(estimation, governor, scenario, driveS)
            : new ClosedLoop(estimation, governor, scenario, driveS);
    output.print(
        new Simulation(chosen.spec(), loop)
            .writeTo(offline.output(file, profileOptions.table, chosen)));
  }

  private Scenario scenario() {
    PlantOptions truth = trueParameters == null ? chosen : chosen.withParameters(trueParameters);
    Scenario own =
        conditions
            .scenarios(
                truth,
                1,
                window -> List.of(profileOptions.read(file, truth.plant(), window).demand()))
            .get(0);
    if (trueParameters == null) {
      return own;
    } else if (truth.spec().stepS() != chosen.spec().stepS()) {
      throw new BadInputException(
          "--true-parameters must have the same step_s as the governor's plant");
    }
    OfflineOptions.requireApart(offline.out, trueParameters);
    return new Scenario(
        own.profile(),
        own.window() == null ? truth.spec().window() : own.window(),
        Simulator.of(truth.plant(), own.simulator()),
        own.noiseSeed());
  }

  private static double rate(String flag, @Nullable Double perS) {
    return Limits.within(flag, Objects.requireNonNull(perS), 1e-3, 1e9);
  }

  private Model model() {
    if (kind == Kind.NN && offline.modelFile == null) {
      throw new BadInputException("--governor nn needs a network; give --model FILE");
    }
    Model model = offline.model(chosen.spec()).model();
    return solver.bisectionSteps().map(model::withBisectionSteps).orElse(model);
  }

  private Governor governor(Plant plant, Model model) {
    return switch (kind) {
      case SLEW ->
          new SlewGovernor(plant.spec(), rate("--rise", risePerS), rate("--fall", fallPerS));
      case NONE -> Governors.none(plant);
      case PRG -> Governors.prg(plant, Limits.within("--prg-iterations", prgIterations, 1, 60));
      case NN -> Governors.nn(plant, model);
      case MNN -> Governors.mnn(plant, model);
      case GUARDED -> Governors.guarded(plant, model);
      case BOUNDED ->
          budget == null
              ? Governors.bounded(plant, model)
              : Governors.bounded(
                  plant, model, Limits.within(BudgetOptions.FLAG, budget, 1, Budget.MOST));
    };
  }
}
