package io.fleetgov.app.faults;

import static org.assertj.core.api.Assertions.assertThat;

import io.fleetgov.app.Run;
import io.fleetgov.app.ServiceProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The services as processes, by name, all with one settings file. */
final class Deployment implements AutoCloseable {
  private final Path folder;
  private final Map<String, ServiceProcess> running = new TreeMap<>();

  Deployment(Path folder, List<String> settings) throws IOException {
    this.folder = folder;
    Files.write(folder.resolve("fleetgov.properties"), settings);
  }

  /** A name such as govern-a is a governor with a state folder of that name. */
  ServiceProcess start(String name, Object... flags) {
    List<Object> arguments =
        new ArrayList<>(
            name.startsWith("govern-") ? List.of("govern", "--state-dir", name) : List.of(name));
    if (name.equals("govern-a")) {
      // At the default, what a transaction writes leaves with its commit, and a kill would seldom
      // come between.
      Collections.addAll(arguments, "--commit-interval", 2);
    }
    Collections.addAll(arguments, flags);
    Collections.addAll(arguments, "--config", "fleetgov.properties");
    // The long form's times and memory must be those of the JVM that users get.
    ServiceProcess process =
        FaultsIT.LONG
            ? new ServiceProcess(
                ServiceProcess.ROOT.resolve("fleetgov"), folder, Map.of(), arguments.toArray())
            : new ServiceProcess(folder, Map.of(), arguments.toArray());
    assertThat(running.put(name, process)).isNull();
    return process;
  }

  ServiceProcess get(String name) {
    return running.get(name);
  }

  Map<String, ServiceProcess> all() {
    return new TreeMap<>(running);
  }

  /** With SIGKILL. */
  void kill(String name) throws IOException {
    get(name).requireAlive();
    running.remove(name).close();
  }

  /** With SIGTERM. */
  Run stop(String name) throws Exception {
    Run run = get(name).stop();
    running.remove(name);
    return run;
  }

  Run awaitEnd(String name) throws Exception {
    Run run = get(name).awaitEnd();
    running.remove(name);
    return run;
  }

  void requireAlive() throws IOException {
    for (ServiceProcess service : running.values()) {
      service.requireAlive();
    }
  }

  void awaitReady() {
    running.values().forEach(ServiceProcess::awaitReady);
  }

  @Override
  public void close() {
    running.values().forEach(ServiceProcess::close);
  }
}
