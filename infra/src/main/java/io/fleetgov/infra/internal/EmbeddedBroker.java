package io.fleetgov.infra.internal;

import io.fleetgov.kafka.internal.Cluster;
import io.fleetgov.schemas.internal.BadInputException;
import io.fleetgov.schemas.internal.UserOption;
import io.fleetgov.schemas.internal.files.FolderLock;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.util.Map;
import java.util.Properties;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Time;

/** A real one-node KRaft broker inside this JVM. It listens on loopback only. */
public final class EmbeddedBroker implements AutoCloseable {
  private static final String HOST = "127.0.0.1";

  private final FolderLock lock;
  private final KafkaRaftServer server;
  private final Cluster cluster;

  /**
   * Starts a broker, with whatever the folder held before, and makes fleetgov's topics.
   *
   * @param port the clients' port, or 0 for any that is free
   */
  public EmbeddedBroker(Path folder, int port) {
    this(folder, port, TopicLayout.DEFAULT, Map.of());
  }

  /** The same, with other topics and further settings of Kafka's. */
  public EmbeddedBroker(Path folder, int port, TopicLayout layout, Map<String, String> more) {
    lock = new FolderLock(folder, "broker");
    try {
      String logs = folder.toAbsolutePath().resolve("logs").toString();
      if (logs.contains(",")) {
        throw new BadInputException(logs + ": Kafka cannot use a folder with a comma in its path");
      }
      Properties settings = settings(logs, port);
      settings.putAll(more);
      BrokerStorage.formatIfNew(logs, 1, Uuid.randomUuid());
      server = new KafkaRaftServer(KafkaConfig.fromProps(settings, false), Time.SYSTEM);
      server.startup();
      cluster =
          Cluster.at(
              settings
                  .getProperty("advertised.listeners")
                  .replaceFirst("PLAINTEXT://([^,]*).*", "$1"));
    } catch (RuntimeException e) {
      lock.close();
      throw e;
    }
    try {
      TopicProvisioner.ensureTopics(cluster, layout, TopicLayout.NAMES);
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  public Cluster cluster() {
    return cluster;
  }

  @Override
  public void close() {
    server.shutdown();
    server.awaitShutdown();
    lock.close();
  }

  private static Properties settings(String logs, int port) {
    String clients;
    String controller;
    // Both are bound at once, or the system could hand out the same free port twice.
    try (ServerSocket first = bind(port);
        ServerSocket second = bind(0)) {
      clients = HOST + ":" + first.getLocalPort();
      controller = HOST + ":" + second.getLocalPort();
    } catch (IOException e) {
      throw new BadInputException(
          "cannot listen on "
              + HOST
              + ":"
              + port
              + ": "
              + e.getMessage()
              + "; choose another "
              + UserOption.PORT,
          e);
    }
    Properties settings = new Properties();
    settings.put("process.roles", "broker,controller");
    settings.put("node.id", "1");
    settings.put("log.dirs", logs);
    settings.put("listeners", "PLAINTEXT://" + clients + ",CONTROLLER://" + controller);
    settings.put("advertised.listeners", "PLAINTEXT://" + clients);
    settings.put("controller.quorum.voters", "1@" + controller);
    settings.put("controller.listener.names", "CONTROLLER");
    settings.put("listener.security.protocol.map", "PLAINTEXT:PLAINTEXT,CONTROLLER:PLAINTEXT");
    settings.put("auto.create.topics.enable", "false");
    // Kafka's own topics default to three replicas and fifty partitions.
    settings.put("offsets.topic.replication.factor", "1");
    settings.put("offsets.topic.num.partitions", "1");
    settings.put("transaction.state.log.replication.factor", "1");
    settings.put("transaction.state.log.min.isr", "1");
    settings.put("transaction.state.log.num.partitions", "1");
    settings.put("group.initial.rebalance.delay.ms", "0");
    settings.put("log.cleaner.dedupe.buffer.size", String.valueOf(16 << 20));
    return settings;
  }

  private static ServerSocket bind(int port) throws IOException {
    return new ServerSocket(port, 1, InetAddress.getAllByName(HOST)[0]);
  }
}
