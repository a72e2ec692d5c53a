package io.fleetgov.app.internal.cli;

import io.fleetgov.app.internal.demo.DataFolder;
import io.fleetgov.infra.internal.EmbeddedBroker;
import io.fleetgov.kafka.internal.Worker;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.function.BooleanSupplier;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "broker",
    description = "Run a Kafka broker for trials, on loopback.",
    footer = "fleetgov broker --port 9092")
final class BrokerCommand implements Runnable {
  @CommandLine.Spec CommandLine.Model.CommandSpec spec;

  @Option(names = "--port", paramLabel = "N", description = "The port; 0 takes any that is free.")
  int port = 9092;

  @Option(names = "--data-dir", paramLabel = "DIR", description = "Topics are kept in DIR/broker.")
  Path dataDir = Path.of(DataFolder.DEFAULT);

  @Mixin TopicOptions topics;

  @Override
  public void run() {
    Limits.within("--port", port, 0, 65_535);
    BooleanSupplier stopped = StopSignal.listen();
    try (EmbeddedBroker broker =
        new EmbeddedBroker(new DataFolder(dataDir).broker(), port, topics.layout(), Map.of())) {
      spec.commandLine().getOut().println("listening on " + broker.cluster().bootstrapServers());
      while (!stopped.getAsBoolean()) {
        Worker.pause(Duration.ofMillis(100));
      }
    }
  }
}
