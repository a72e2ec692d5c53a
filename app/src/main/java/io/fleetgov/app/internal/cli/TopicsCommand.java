package io.fleetgov.app.internal.cli;

import io.fleetgov.app.internal.report.Figures;
import io.fleetgov.infra.internal.TopicFacts;
import io.fleetgov.infra.internal.TopicLayout;
import io.fleetgov.infra.internal.TopicProvisioner;
import java.time.Duration;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "topics", description = "Make the topics that are missing, and show them all.")
final class TopicsCommand implements Runnable {
  @Mixin TopicOptions topics;
  @Mixin KafkaOptions kafka;
  @Mixin OutputOptions output;

  @Override
  public void run() {
    TopicLayout layout = topics.layout();
    List<TopicFacts> facts =
        TopicProvisioner.ensureTopics(kafka.reach(), layout, TopicLayout.NAMES);
    output.print(
        new Figures().withRows("topics", facts.stream().map(TopicsCommand::describe).toList()));
  }

  private static Figures describe(TopicFacts topic) {
    return new Figures()
        .with("name", topic.name())
        .with("partitions", topic.partitions())
        .with("replicas", topic.replicas())
        .withOptional("min_in_sync", topic.minInSyncReplicas())
        .withOptional("cleanup", topic.cleanupPolicy())
        .withOptional("retention_s", topic.retention().map(Duration::toSeconds));
  }
}
