package io.fleetgov.app.internal.cli;

import io.fleetgov.app.internal.report.Figures;
import io.fleetgov.app.internal.report.StudyReport;
import io.fleetgov.core.AirPathPlant;
import io.fleetgov.core.Plant;
import io.fleetgov.core.internal.Text;
import io.fleetgov.core.internal.profile.DemandProfile;
import io.fleetgov.lab.internal.study.Notebook;
import io.fleetgov.lab.internal.study.Study;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "study",
    description = "Repeat the paper's experiments, with our figures beside its own.",
    footer = "fleetgov study --out study")
final class StudyCommand implements Runnable {
  private static final Logger LOG = LoggerFactory.getLogger(StudyCommand.class);

  @Option(
      names = "--out",
      paramLabel = "DIR",
      required = true,
      description = "The folder for results.json, report.html and the models.")
  Path out;

  @Option(
      names = "--profile",
      paramLabel = "FILE",
      description = "The drive cycle. Without it, driving is generated.")
  @Nullable Path file;

  @Mixin ProfileOptions profile;
  @Mixin OutputOptions output;

  @Override
  public void run() {
    long startNs = System.nanoTime();
    Plant plant = new AirPathPlant();
    DemandProfile cycle =
        file == null ? null : profile.read(file, plant, plant.spec().window()).demand();
    if (cycle != null && cycle.durationS() > Study.LONGEST_CYCLE_S) {
      LOG.warn("{}: only its first {} s are driven", file, Text.plain(Study.LONGEST_CYCLE_S));
    }
    StudyReport report = new StudyReport(out);
    Notebook notebook = Study.run(cycle, StopSignal.listen());
    Figures about =
        new Figures()
            .with(
                "cycle",
                file == null
                    ? "generated city and highway driving"
                    : String.valueOf(file.getFileName()))
            .with("java", System.getProperty("java.version"))
            .with("cores", Runtime.getRuntime().availableProcessors())
            .with("wall_s", Math.round((System.nanoTime() - startNs) / 1e8) / 10.0);
    output.print(report.write(notebook, about));
  }
}
