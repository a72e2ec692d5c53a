package io.fleetgov.app.faults;

import io.fleetgov.app.BriefJvm;
import io.fleetgov.app.Ports;
import io.fleetgov.app.ServiceProcess;
import io.fleetgov.infra.internal.BrokerStorage;
import io.fleetgov.kafka.internal.AdminCalls;
import io.fleetgov.kafka.internal.Cluster;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.errors.RetriableException;

/** A KRaft cluster of three processes on loopback, each both broker and controller. */
final class ThreeBrokers implements AutoCloseable {
  static final int COUNT = 3;

  private final Path folder;
  private final List<Integer> ports = Ports.free(2 * COUNT);
  private final Process[] processes = new Process[COUNT];

  ThreeBrokers(Path folder, Map<String, String> more) throws IOException {
    this.folder = folder;
    Uuid clusterId = Uuid.randomUuid();
    for (int node = 0; node < COUNT; node++) {
      Properties settings = settings(node);
      settings.putAll(more);
      try (Writer file =
          Files.newBufferedWriter(folder.resolve("broker-" + node + ".properties"))) {
        settings.store(file, null);
      }
      BrokerStorage.formatIfNew(settings.getProperty("log.dirs"), node, clusterId);
    }
  }

  Cluster cluster() {
    return Cluster.at(
        ports.stream()
            .limit(COUNT)
            .map(port -> "127.0.0.1:" + port)
            .collect(Collectors.joining(",")));
  }

  void start(int node) throws IOException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(BriefJvm.optionsIn(folder));
    Collections.addAll(
        command,
        "-Xmx384m",
        // Three brokers that optimise their code would leave two cores no time.
        "-XX:TieredStopAtLevel=1",
        "-Djava.io.tmpdir=.",
        "-DFLEETGOV_LOG=WARN",
        "-cp",
        ServiceProcess.ROOT.resolve("app/target/fleetgov.jar").toString(),
        "kafka.Kafka",
        "broker-" + node + ".properties");
    processes[node] =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(
                ProcessBuilder.Redirect.appendTo(
                    folder.resolve("broker-" + node + ".log").toFile()))
            .start();
  }

  void startAll() throws IOException {
    for (int node = 0; node < COUNT; node++) {
      start(node);
    }
    awaitInSync();
  }

  void kill(int node) {
    processes[node].destroyForcibly().onExit().join();
  }

  void stop(int node) {
    processes[node].destroy();
    processes[node].onExit().join();
  }

  /** Waits until every broker is up and every replica has caught up. */
  void awaitInSync() {
    ServiceProcess.until(
        "three brokers in sync",
        () -> {
          try (Admin admin = cluster().newAdmin()) {
            Set<String> topics =
                AdminCalls.await(
                    admin
                        .listTopics(
                            new org.apache.kafka.clients.admin.ListTopicsOptions()
                                .listInternal(true))
                        .names());
            return AdminCalls.await(admin.describeCluster().nodes()).size() == COUNT
                && AdminCalls.await(admin.describeTopics(topics).allTopicNames()).values().stream()
                    .flatMap(topic -> topic.partitions().stream())
                    .allMatch(
                        partition ->
                            partition.leader() != null
                                && partition.isr().size() == partition.replicas().size());
          } catch (RetriableException notYet) {
            return false;
          }
        });
  }

  /** The defaults for other topics stay at one replica, so that fleetgov must ask for its three. */
  private Properties settings(int node) {
    Properties settings = new Properties();
    settings.put("process.roles", "broker,controller");
    settings.put("node.id", "" + node);
    settings.put("log.dirs", folder.resolve("broker-" + node).toString());
    settings.put(
        "listeners",
        "PLAINTEXT://127.0.0.1:"
            + ports.get(node)
            + ",CONTROLLER://127.0.0.1:"
            + ports.get(COUNT + node));
    settings.put("advertised.listeners", "PLAINTEXT://127.0.0.1:" + ports.get(node));
    settings.put(
        "controller.quorum.voters",
        IntStream.range(0, COUNT)
            .mapToObj(i -> i + "@127.0.0.1:" + ports.get(COUNT + i))
            .collect(Collectors.joining(",")));
    settings.put("controller.listener.names", "CONTROLLER");
    settings.put("auto.create.topics.enable", "false");
    settings.put("min.insync.replicas", "2");
    settings.put("offsets.topic.num.partitions", "3");
    settings.put("transaction.state.log.num.partitions", "3");
    settings.put("log.cleaner.dedupe.buffer.size", "" + (16 << 20));
    return settings;
  }

  @Override
  public void close() {
    IntStream.range(0, COUNT).filter(node -> processes[node] != null).forEach(this::kill);
  }
}
