package io.fleetgov.app.faults;

import io.fleetgov.app.internal.report.Figures;
import io.fleetgov.app.mqtt.Agent;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;

/** Kills the fault run's processes with SIGKILL, starts them again, and counts. */
final class Killer {
  static final String BROKER = "broker";
  static final String MOSQUITTO = "mosquitto";
  static final String AGENT = "agent";

  private static final List<String> ALL =
      List.of(
          "govern-a",
          "govern-b",
          "collect",
          "train",
          "dashboard",
          "gateway",
          BROKER,
          MOSQUITTO,
          AGENT);

  private final Deployment services;
  private final ThreeBrokers brokers;
  private final MqttVehicles vehicles;
  private final Random random = new Random(1);
  private final Map<String, Integer> kills = new TreeMap<>();

  Killer(Deployment services, ThreeBrokers brokers, MqttVehicles vehicles) {
    this.services = services;
    this.brokers = brokers;
    this.vehicles = vehicles;
  }

  /** From two to five of them. */
  List<String> pickAtRandom() {
    List<String> victims = new ArrayList<>(ALL);
    Collections.shuffle(victims, random);
    return victims.subList(0, random.nextInt(2, 6));
  }

  /**
   * All die at once. The brokers come back first, since a service gives up a start without them.
   */
  void crash(List<String> victims) throws IOException {
    int node = random.nextInt(ThreeBrokers.COUNT);
    int truck = random.nextInt(Integer.MAX_VALUE);
    for (String victim : victims) {
      switch (victim) {
        case BROKER -> brokers.kill(node);
        case MOSQUITTO -> vehicles.mosquitto.close();
        case AGENT -> agent(truck).close();
        default -> services.kill(victim);
      }
      count(victim, 1);
    }
    if (victims.contains(AGENT)) {
      agent(truck).start();
    }
    if (victims.contains(MOSQUITTO)) {
      vehicles.mosquitto.start();
    }
    if (victims.contains(BROKER)) {
      brokers.start(node);
      brokers.awaitInSync();
    }
    victims.stream()
        .filter(victim -> !Set.of(BROKER, MOSQUITTO, AGENT).contains(victim))
        .forEach(services::start);
  }

  /** For kills that the run makes itself. */
  void count(String victim, int times) {
    kills.merge(victim.startsWith("govern-") ? "govern" : victim, times, Integer::sum);
  }

  int kills() {
    return kills.values().stream().mapToInt(Integer::intValue).sum();
  }

  Figures figures() {
    Figures figures = new Figures().with("all", kills());
    kills.forEach((victim, times) -> figures.with(victim, times.intValue()));
    return figures;
  }

  private Agent agent(int any) {
    return vehicles.agents.get(any % vehicles.agents.size());
  }
}
