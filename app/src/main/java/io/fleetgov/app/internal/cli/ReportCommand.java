package io.fleetgov.app.internal.cli;

import io.fleetgov.app.internal.report.Figures;
import io.fleetgov.app.internal.report.FleetReport;
import io.fleetgov.app.internal.report.Outcome;
import io.fleetgov.app.internal.report.Scope;
import io.fleetgov.core.Plant;
import io.fleetgov.fleet.internal.release.Trust;
import io.fleetgov.kafka.internal.Cluster;
import io.fleetgov.kafka.internal.summary.HistoryReader;
import io.fleetgov.stream.internal.Backlog;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import org.apache.kafka.clients.admin.Admin;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "report",
    description =
        "Say whether anything is unsafe, whether the new model is better, and what to do.",
    footer = "fleetgov report --last 3600 --html report.html")
final class ReportCommand implements Runnable {
  @Option(
      names = "--html",
      paramLabel = "FILE",
      description = "Also write a self-contained page with charts.")
  @Nullable Path html;

  @Option(
      names = "--last",
      paramLabel = "SECONDS",
      description = "Only this long up to the newest decision (default: all that is retained).")
  @Nullable Double lastS;

  @Option(
      names = "--window",
      paramLabel = "SECONDS",
      description = "The length of a time window (default: one that gives up to 60).")
  @Nullable Long windowS;

  @Mixin PlantOptions chosen;
  @Mixin KafkaOptions kafka;
  @Mixin TrustOptions trust;
  @Mixin VerdictOptions output;

  @Override
  public void run() {
    Trust trusted = trust.optional();
    Duration last = lastS == null ? null : Limits.interval("--last", lastS);
    Duration window =
        windowS == null ? null : Limits.seconds("--window", windowS.doubleValue(), 1, 1e8);
    Plant plant = chosen.plant();
    Cluster cluster = kafka.reach();
    Scope scope = Scope.of(cluster, last, window);
    try (HistoryReader reader = new HistoryReader(cluster, plant, scope.since(), scope.window())) {
      // Asked first, so that 0 means the counts cover all that had been sent by then.
      Instant asked = Instant.now();
      long waiting = Backlog.frames(cluster);
      Figures figures = new Figures().with("frames_waiting", waiting);
      reader.readToEnd();
      FleetReport report = new FleetReport(cluster, plant, trusted, reader);
      figures.withAll(report.summary(scope.since())).withAll(report.detail());
      Outcome outcome =
          new Outcome(
              figures,
              report.verdict(
                  scope.since(),
                  verdict ->
                      verdict
                          .withBacklog(waiting, waiting == 0 ? 0 : threads(cluster), asked)
                          .withSilence(asked)));
      if (html != null) {
        report.writeHtml(html, outcome);
      }
      output.print(outcome);
    }
  }

  private static int threads(Cluster cluster) {
    try (Admin admin = cluster.newAdmin()) {
      return Backlog.threads(admin);
    }
  }
}
