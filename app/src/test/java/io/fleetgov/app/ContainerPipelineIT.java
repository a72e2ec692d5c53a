package io.fleetgov.app;

import io.fleetgov.infra.internal.TopicLayout;
import io.fleetgov.infra.internal.TopicProvisioner;
import io.fleetgov.kafka.internal.Cluster;
import org.testcontainers.junit.jupiter.Testcontainers;
import org.testcontainers.kafka.KafkaContainer;

/** The pipeline's tests against Kafka's own image. They are skipped where there is no Docker. */
@Testcontainers(disabledWithoutDocker = true)
class ContainerPipelineIT extends PipelineIT {
  @Override
  void startBroker(int port) {
    KafkaContainer kafka = opened(new KafkaContainer("apache/kafka:4.4.0"));
    kafka.start();
    cluster = Cluster.at(kafka.getBootstrapServers());
    TopicProvisioner.ensureTopics(cluster, TopicLayout.DEFAULT, TopicLayout.NAMES);
  }
}
