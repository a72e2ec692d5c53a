package io.fleetgov.app.internal.cli;

import io.fleetgov.app.internal.offline.LogEvaluation;
import io.fleetgov.logs.internal.table.Table;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "evaluate",
    description = "Judge each sample of a log against the exact governor, and write the labels.",
    footer = "fleetgov evaluate log.csv --model model.json --out labels.csv")
final class EvaluateCommand implements Runnable {
  @Parameters(paramLabel = "LOG", description = "The telemetry log; - is standard input.")
  Path file;

  @Mixin OfflineOptions offline;

  @Mixin BudgetOptions bounding;
  @Mixin RobustOptions robust;
  @Mixin PlantOptions chosen;
  @Mixin TableOptions table;
  @Mixin VerdictOptions output;

  @Override
  public void run() {
    LogEvaluation evaluation =
        new LogEvaluation(
            robust.estimation(chosen.plant()), bounding.budget(), offline.model(chosen.spec()));
    try (Table log = table.open(file, chosen.plant())) {
      output.print(evaluation.write(robust.read(log), offline.output(file, table, chosen)));
    }
  }
}
