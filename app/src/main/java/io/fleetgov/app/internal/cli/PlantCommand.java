package io.fleetgov.app.internal.cli;

import io.fleetgov.app.internal.report.Figures;
import io.fleetgov.core.Governors;
import io.fleetgov.core.Plant;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.fast.FastGovernors;
import io.fleetgov.core.internal.loop.RunSummary;
import io.fleetgov.core.internal.robust.StateEstimation;
import io.fleetgov.core.internal.traits.PlantTraits;
import io.fleetgov.logs.internal.files.ParameterFile;
import io.fleetgov.schemas.internal.BadInputException;
import io.fleetgov.stream.internal.RecordSizes;
import io.fleetgov.trainer.internal.TrainerProfiles;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "plant",
    description = "Check a plant and show it, or write the fuel cell's parameter file.",
    footer = "fleetgov plant --parameters stack.txt")
final class PlantCommand implements Runnable {
  @Option(
      names = "--out",
      paramLabel = "FILE",
      description = "Write a new file with every parameter, to edit and give as --parameters.")
  @Nullable Path out;

  @Mixin PlantOptions chosen;
  @Mixin OutputOptions output;

  @Override
  public void run() {
    PlantSpec spec = chosen.spec();
    RecordSizes.requireFit(StateEstimation.direct(chosen.plant()));
    Figures figures =
        new Figures()
            .with("id", spec.id())
            .with("hash", spec.parameterHash())
            .with("command_unit", spec.commandUnit())
            .with("window_min_a", spec.window().min())
            .with("window_max_a", spec.window().max())
            .with("step_s", spec.stepS())
            .with("horizon_steps", spec.horizonSteps())
            .with("path", FastGovernors.hasKernel(chosen.plant()) ? "tuned" : "textbook")
            .with("early_end", earlyEnd(chosen.plant()))
            .with("bounded_prediction_steps", FastGovernors.boundedPredictionSteps(chosen.plant()));
    if (out != null) {
      write(out);
      figures.with("out", out.toString());
    }
    output.print(
        figures
            .withRows("states", states())
            .withRows(
                "constraints",
                spec.constraints().stream()
                    .map(
                        each ->
                            new Figures()
                                .with("name", each.name())
                                .with("steady_margin", each.steadyMargin())
                                .with("tolerance", each.tolerance()))
                    .toList())
            .withLines("warnings", tryTheHorizon()));
  }

  /** The PRG keeps a horizon's worth of steps safe, so it can only violate if that is too short. */
  private List<String> tryTheHorizon() {
    Plant plant = chosen.plant();
    int violations =
        new RunSummary(plant, Governors.prg(plant), TrainerProfiles.steps(plant)).violations();
    return violations == 0
        ? List.of()
        : List.of(
            "on large steps even the PRG violates, at "
                + violations
                + " samples; lengthen the horizon");
  }

  private List<Figures> states() {
    PlantSpec spec = chosen.spec();
    double[] low = chosen.plant().equilibrium(spec.window().min());
    double[] high = chosen.plant().equilibrium(spec.window().max());
    return IntStream.range(0, spec.stateCount())
        .mapToObj(
            i ->
                new Figures()
                    .with("name", spec.states().get(i).name())
                    .with("envelope_min", spec.states().get(i).envelope().min())
                    .with("envelope_max", spec.states().get(i).envelope().max())
                    .with("steady_at_window_min", low[i])
                    .with("steady_at_window_max", high[i]))
        .toList();
  }

  private void write(Path file) {
    if (PlantTraits.of(chosen.plant()).parameters().isEmpty()) {
      throw new BadInputException("only the fuel cell has a parameter file");
    } else if (Files.exists(file)) {
      throw new BadInputException(
          file + ": it exists, and may hold your changes; choose another name");
    }
    ParameterFile.write(file, chosen.plant());
  }

  private static String earlyEnd(Plant plant) {
    if (PlantTraits.hasProvedEarlyEnd(plant)) {
      return "proved";
    }
    return FastGovernors.hasEarlyEnd(plant) ? "measured" : "none";
  }
}
