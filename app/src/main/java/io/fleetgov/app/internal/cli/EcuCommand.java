package io.fleetgov.app.internal.cli;

import io.fleetgov.app.internal.report.Figures;
import io.fleetgov.core.internal.Budget;
import io.fleetgov.core.internal.Text;
import io.fleetgov.fleet.internal.release.KeyFiles;
import io.fleetgov.fleet.internal.release.ModelRecords;
import io.fleetgov.fleet.internal.release.NumberedModel;
import io.fleetgov.fleet.internal.release.Signer;
import io.fleetgov.schemas.internal.BadInputException;
import io.fleetgov.trainer.internal.ecu.EcuExport;
import io.fleetgov.trainer.internal.ecu.EcuPlant;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "ecu",
    description = "Put the governor on a microcontroller, an electronic control unit (ECU).",
    footer = "fleetgov ecu export --out governor",
    synopsisSubcommandLabel = "COMMAND",
    subcommands = EcuCommand.Export.class)
final class EcuCommand {
  @Command(
      name = "export",
      description = "Write the governor as C sources, for one plant and its first model.",
      footer = "fleetgov ecu export --model model.json --out governor")
  static final class Export implements Runnable {
    @Option(
        names = "--model",
        paramLabel = "FILE",
        description = "The first model. With none, it starts with no network.")
    @Nullable Path modelFile;

    @Option(
        names = BudgetOptions.FLAG,
        paramLabel = "N",
        description = "The most predictions in one decision.")
    int budget = Budget.USUAL.predictions();

    @Option(
        names = "--public-key",
        paramLabel = "FILE",
        showDefaultValue = CommandLine.Help.Visibility.NEVER,
        description = "Take the release packages that this key has signed; may be repeated.")
    List<Path> publicKeys = new ArrayList<>();

    @Option(
        names = "--out",
        paramLabel = "DIR",
        required = true,
        description = "The folder to write into.")
    Path out;

    @Mixin SensorOptions sensors;
    @Mixin PlantOptions chosen;
    @Mixin OutputOptions output;

    @Override
    public void run() {
      Budget predictions = Budget.of(Limits.within(BudgetOptions.FLAG, budget, 1, Budget.MOST));
      EcuPlant.requireAirPath(chosen.plant());
      NumberedModel model = model();
      List<byte[]> keys = keys();
      EcuPlant plant = new EcuPlant(sensors.estimation(chosen.plant()));
      try {
        EcuExport.write(plant, model, predictions, keys, out);
      } catch (IOException e) {
        throw BadInputException.cannot("write", out, e);
      }
      Figures margins = new Figures();
      List<String> constraints = chosen.spec().constraintNames();
      IntStream.range(0, constraints.size())
          .forEach(i -> margins.with(constraints.get(i), plant.roundingMargins()[i]));
      output.print(
          new Figures()
              .with("out", out.toString())
              .with("plant_hash", chosen.spec().parameterHash())
              .with("model_version", model.version())
              .with("inputs", String.join(", ", plant.estimation().sensors().names()))
              .with("estimator", plant.estimation().robust())
              .with("budget", budget)
              .with("prediction_steps", plant.predictionSteps())
              .with("table_bytes", plant.tableBytes())
              .with("rounding_margins", margins)
              .with("keys", keys.size())
              .withLines("warnings", warnings(plant)));
    }

    private NumberedModel model() {
      NumberedModel model = ModelRecords.readFileOrBaseline(modelFile, chosen.spec());
      Optional<String> obstacle = EcuExport.obstacle(model.model());
      if (obstacle.isPresent()) {
        throw new BadInputException(
            modelFile + ": this model cannot be exported: " + obstacle.get());
      }
      return model;
    }

    private List<byte[]> keys() {
      if (publicKeys.size() > Signer.MAX_KEYS) {
        throw new BadInputException("give --public-key at most " + Signer.MAX_KEYS + " times");
      }
      return publicKeys.stream().map(KeyFiles::readPublic).toList();
    }

    private List<String> warnings(EcuPlant plant) {
      List<String> warnings = new ArrayList<>();
      if (publicKeys.isEmpty()) {
        warnings.add("with no --public-key, fleetgov_exported_keys is empty, and takes no update");
      }
      if (!plant.hasEarlyEnd()) {
        warnings.add("this plant has no early end, so each prediction takes its whole horizon");
      }
      if (plant.tableBytes() > EcuPlant.MEASURED_TABLE_BYTES) {
        warnings.add(
            "this plant's table is larger than the manual's, so the governor needs over 48 kB of flash");
      }
      if (plant.predictionSteps() > plant.measuredSteps() || budget > Budget.USUAL.predictions()) {
        warnings.add(
            Text.format(
                "the manual's instruction counts are for %d predictions of %d steps, and this governor makes up to %d of %d",
                Budget.USUAL.predictions(),
                plant.measuredSteps(),
                budget,
                plant.predictionSteps()));
      }
      return warnings;
    }
  }
}
