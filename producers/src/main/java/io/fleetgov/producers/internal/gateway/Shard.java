package io.fleetgov.producers.internal.gateway;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.zip.CRC32;

/**
 * The part of a fleet that one of several gateways carries, counted from 1. All of a vehicle's
 * frames go through one gateway, so they keep their order. A shared subscription would deal them
 * out in turn.
 */
public record Shard(int number, int count) {
  public static final Shard WHOLE = new Shard(1, 1);

  /** Gateways of different builds must agree, so this never changes. */
  public boolean has(String vehicleId) {
    CRC32 hash = new CRC32();
    hash.update(vehicleId.getBytes(UTF_8));
    return hash.getValue() % count == number - 1;
  }

  /** The broker keeps a session under this name while the gateway is away. */
  String clientId() {
    return "fleetgov-gateway-" + number + "-of-" + count;
  }
}
