package io.fleetgov.schemas.internal.kafka;

/** Something that works in the background from its construction until it is closed. */
public interface Service extends AutoCloseable {
  /** Throws what stopped the service, if something did. */
  void checkHealth();

  @Override
  void close();
}
