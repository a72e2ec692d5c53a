package io.fleetgov.app.internal.cli;

import io.fleetgov.app.internal.offline.LogEvaluation;
import io.fleetgov.logs.internal.table.Table;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "evaluate",
    description = "Govern and label a telemetry log in shadow, with no Kafka.")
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
