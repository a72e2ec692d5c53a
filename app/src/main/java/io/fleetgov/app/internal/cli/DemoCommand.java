package io.fleetgov.app.internal.cli;

import io.fleetgov.app.internal.demo.DataFolder;
import io.fleetgov.app.internal.demo.Demo;
import io.fleetgov.app.internal.demo.Drill;
import io.fleetgov.core.internal.Budget;
import io.fleetgov.core.internal.robust.StateEstimation;
import io.fleetgov.stream.internal.RecordSizes;
import java.nio.file.Path;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "demo",
    description = {
      "Watch a simulated fleet learn a better model, on a Kafka broker of its own.",
      "It leaves model.json, report.html and a signing key in its data folder, and a second demo there carries on. A drill that does not end as it should exits with 1."
    },
    footer = "fleetgov demo --serve")
final class DemoCommand implements Runnable {

  @Option(
      names = "--duration",
      paramLabel = "SECONDS",
      description = "Simulated driving time of each vehicle.")
  double durationS = 60;

  @Option(
      names = "--data-dir",
      paramLabel = "DIR",
      description =
          "Where everything is kept (default: a new folder under " + DataFolder.DEFAULT + ").")
  @Nullable Path dataDir;

  @Option(
      names = "--drill",
      paramLabel = "bad-model|faulty-vehicles",
      description =
          "Force a well-signed but poor model into the canary, to be rolled back; or mix vehicles with faulty sensors, clocks and frames into the fleet.")
  @Nullable String drill;

  @Option(
      names = "--serve",
      description = "Show the dashboard meanwhile, and keep it and the services up until stopped.")
  boolean serve;

  @Option(
      names = BudgetOptions.FLAG,
      paramLabel = "N",
      description = "The most predictions a decision. With 0 the fleet runs the guarded governor.")
  int budget = Budget.USUAL.predictions();

  @Mixin PageOptions page;
  @Mixin FleetOptions fleet;
  @Mixin RobustOptions robust;
  @Mixin PlantOptions chosen;
  @Mixin RecipeOptions training;
  @Mixin VerdictOptions output;

  @Override
  public void run() {
    Drill staged = drill == null ? null : Drill.named(drill);
    StateEstimation estimation = robust.estimation(chosen.plant());
    RecordSizes.requireFit(estimation);
    Demo.Plan plan =
        new Demo.Plan(
            fleet.scenarios(chosen),
            BudgetOptions.of(budget),
            training.recipe(),
            Limits.durationS(durationS),
            staged,
            serve ? page.settings() : null);
    String stamp =
        DateTimeFormatter.ofPattern("yyyyMMdd-HHmmss").format(OffsetDateTime.now(ZoneOffset.UTC));
    DataFolder folder =
        new DataFolder(dataDir != null ? dataDir : Path.of(DataFolder.DEFAULT, "demo-" + stamp));
    ServiceLogs.quieten();
    try {
      Demo.run(estimation, plan, folder, StopSignal.listen(), output::print);
    } catch (CancellationException stopped) {
      // A signal is how a demo that serves is meant to end.
      if (!serve) {
        throw stopped;
      }
    }
  }
}
