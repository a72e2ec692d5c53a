package io.fleetgov.app.internal.cli;

import io.fleetgov.app.internal.monitor.Monitor;
import io.fleetgov.app.internal.monitor.ServiceMeters;
import io.fleetgov.app.internal.report.Figures;
import io.fleetgov.kafka.internal.Service;
import io.fleetgov.logs.internal.files.FileSummary;
import io.fleetgov.logs.internal.files.LogFrames;
import io.fleetgov.logs.internal.files.TelemetryLog;
import io.fleetgov.logs.internal.table.Table;
import io.fleetgov.producers.internal.fleet.Pacer;
import io.fleetgov.producers.internal.fleet.TelemetrySender;
import io.fleetgov.schemas.Topics;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "replay",
    description = "Send a log to Kafka as telemetry. A log sent twice counts once.",
    footer = "fleetgov replay log.csv")
final class ReplayCommand implements Runnable {
  @Parameters(paramLabel = "LOG", description = "The telemetry log; - is standard input.")
  Path file;

  @Option(
      names = "--speed",
      paramLabel = "FACTOR",
      description = "Times real time; 0 is as fast as possible.")
  double speed = 0;

  @Mixin TableOptions table;
  @Mixin PlantOptions chosen;
  @Mixin SendOptions send;
  @Mixin OutputOptions output;

  @Override
  public void run() {
    int frameSamples = send.frameSamples();
    try (Table log = table.open(file, chosen.plant())) {
      send(new LogFrames(new TelemetryLog(log), chosen.spec()), frameSamples);
    }
  }

  private void send(LogFrames replay, int frameSamples) {
    FileSummary summary = replay.summary();
    Pacer pacer = SendOptions.pacer(speed);
    try (Monitor monitor = send.monitoring.start();
        TelemetrySender telemetry = new TelemetrySender(send.connect(monitor, Topics.TELEMETRY))) {
      ServiceMeters.add(monitor.meters(), telemetry::samples);
      monitor.follow(Service.NONE);
      replay.send(frameSamples, pacer::awaitTime, telemetry);
      telemetry.flush();
      output.print(
          new Figures()
              .with("rows", summary.rows())
              .with("samples_sent", telemetry.samples())
              .with("rows_unreadable", summary.badRows())
              .with("rows_duplicate", summary.rows() - summary.badRows() - telemetry.samples())
              .withLines("warnings", summary.warnings()));
    }
  }
}
