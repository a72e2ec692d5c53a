package io.fleetgov.app.internal.cli;

import io.fleetgov.app.internal.report.Figures;
import io.fleetgov.infra.internal.TopicFacts;
import io.fleetgov.infra.internal.TopicLayout;
import io.fleetgov.infra.internal.TopicProvisioner;
import io.fleetgov.infra.internal.TopicSafeguards;
import io.fleetgov.kafka.internal.Cluster;
import java.time.Duration;
import java.util.List;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "topics",
    description = "Make the Kafka topics that are missing, and show them all.",
    footer = "fleetgov topics --bootstrap-server kafka:9092")
final class TopicsCommand implements Runnable {
  @Option(
      names = "--apply",
      description = "Also give the topics that exist any settings that they lack.")
  boolean apply;

  @Mixin TopicOptions topics;
  @Mixin KafkaOptions kafka;
  @Mixin OutputOptions output;

  @Override
  public void run() {
    TopicLayout layout = topics.layout();
    Cluster cluster = kafka.reach();
    List<TopicFacts> facts = TopicProvisioner.ensureTopics(cluster, layout, TopicLayout.NAMES);
    Figures changes = new Figures();
    if (apply) {
      changes.withLines(
          "applied",
          TopicSafeguards.apply(cluster).stream()
              .map(set -> set.topic() + ": " + set.setting())
              .toList());
      facts = TopicProvisioner.ensureTopics(cluster, layout, TopicLayout.NAMES);
    }
    facts.forEach(TopicSafeguards::warnOf);
    output.print(
        new Figures()
            .withRows("topics", facts.stream().map(TopicsCommand::describe).toList())
            .withAll(changes));
  }

  private static Figures describe(TopicFacts topic) {
    return new Figures()
        .with("name", topic.name())
        .with("partitions", topic.partitions())
        .with("replicas", topic.replicas())
        .withOptional("min_in_sync", topic.minInSyncReplicas())
        .withOptional("cleanup", topic.cleanupPolicy())
        .withOptional("retention_s", topic.retention().map(Duration::toSeconds))
        .with(
            "lacks",
            TopicSafeguards.lackedBy(topic).stream()
                .map(TopicSafeguards.Safeguard::setting)
                .collect(Collectors.joining(", ")));
  }
}
