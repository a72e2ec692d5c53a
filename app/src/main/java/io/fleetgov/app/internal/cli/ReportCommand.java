package io.fleetgov.app.internal.cli;

import io.fleetgov.app.internal.report.Figures;
import io.fleetgov.app.internal.report.FleetRecords;
import io.fleetgov.core.AirPathPlant;
import io.fleetgov.schemas.internal.kafka.Cluster;
import io.fleetgov.stream.internal.Backlog;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "report", description = "Sum up the committed decisions, labels and dead letters.")
final class ReportCommand implements Runnable {
  @Option(
      names = "--html",
      paramLabel = "FILE",
      description = "Also write a self-contained page with charts.")
  @Nullable Path html;

  @Mixin KafkaOptions kafka;
  @Mixin OutputOptions output;

  @Override
  public void run() {
    Cluster cluster = kafka.reach();
    try (FleetRecords records = new FleetRecords(cluster, new AirPathPlant().spec(), "")) {
      // Asked first, so that 0 means the counts cover all that had been sent by then.
      Figures figures = new Figures().with("frames_waiting", Backlog.frames(cluster));
      records.readToEnd();
      figures.withAll(records.figures());
      if (html != null) {
        records.writeHtml(html, figures);
      }
      output.print(figures);
    }
  }
}
