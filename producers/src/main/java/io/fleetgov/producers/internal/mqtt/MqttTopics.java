package io.fleetgov.producers.internal.mqtt;

import java.util.Optional;

/** The names of fleetgov's MQTT topics. */
public final class MqttTopics {
  private static final String ROOT = "fleetgov/v1/";
  private static final String TELEMETRY = "/telemetry";

  public static final String RELEASE = ROOT + "release";
  public static final String ALL_TELEMETRY = telemetry("+");

  private MqttTopics() {}

  public static String telemetry(String vehicleId) {
    return ROOT + vehicleId + TELEMETRY;
  }

  public static String confirmed(String vehicleId) {
    return ROOT + vehicleId + "/confirmed";
  }

  /** Empty for a topic that is no vehicle's telemetry. */
  public static Optional<String> senderOf(String topic) {
    int end = topic.length() - TELEMETRY.length();
    return topic.startsWith(ROOT) && topic.endsWith(TELEMETRY) && end >= ROOT.length()
        ? Optional.of(topic.substring(ROOT.length(), end))
        : Optional.empty();
  }
}
