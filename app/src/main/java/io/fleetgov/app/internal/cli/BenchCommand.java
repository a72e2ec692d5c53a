package io.fleetgov.app.internal.cli;

import io.fleetgov.app.internal.report.Figures;
import io.fleetgov.core.AirPathPlant;
import io.fleetgov.core.Plant;
import io.fleetgov.core.internal.profile.DemandProfile;
import io.fleetgov.lab.internal.bench.Bench;
import io.fleetgov.lab.internal.bench.Results;
import io.fleetgov.lab.internal.bench.Target;
import io.fleetgov.lab.internal.bench.Workload;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "bench",
    description = "Measure the speed of the governors and the pipeline on this machine.",
    footer = "fleetgov bench --json")
final class BenchCommand implements Callable<Integer> {
  @Option(
      names = "--profile",
      paramLabel = "FILE",
      showDefaultValue = CommandLine.Help.Visibility.NEVER,
      description = "A drive cycle; may be repeated. Without it, driving is generated.")
  List<Path> files = new ArrayList<>();

  @Option(
      names = "--plant-jar",
      paramLabel = "FILE",
      description = "Also time the exact governor on this jar's plant.")
  @Nullable Path plantJar;

  @Mixin ProfileOptions profile;
  @Mixin OutputOptions output;

  @Override
  public Integer call() throws IOException, InterruptedException {
    Plant plant = new AirPathPlant();
    Limits.within("the number of --profile files", files.size(), 0, Workload.MAX_CYCLES);
    List<DemandProfile> cycles =
        files.stream()
            .map(file -> profile.read(file, plant, plant.spec().window()).demand())
            .toList();
    Plant ownPlant = plantJar == null ? null : PlantJars.find(null, List.of(plantJar));
    ServiceLogs.quieten();
    output.print(
        figures(
            Bench.run(
                plant, ownPlant, cycles, BenchCommand::evaluateCommandLine, StopSignal.listen())));
    return 0;
  }

  private static List<String> evaluateCommandLine(Path log, Path model, Path out) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
    Collections.addAll(command, "-cp", System.getProperty("java.class.path"), Main.class.getName());
    Collections.addAll(
        command, "evaluate", log.toString(), "--model", model.toString(), "--out", out.toString());
    return command;
  }

  private static Figures figures(Results results) {
    return new Figures()
        .with("java", System.getProperty("java.version"))
        .withNumbers(results.values())
        .withRows(
            "targets",
            Target.ALL.stream()
                .filter(target -> results.values().containsKey(target.name()))
                .map(
                    target ->
                        new Figures()
                            .with("name", target.name())
                            .with("measured", target.measured(results))
                            .with("bound", target.isFloor() ? "at least" : "at most")
                            .with("limit", target.limit())
                            .with("verdict", target.isMet(results) ? "met" : "missed"))
                .toList());
  }
}
