package io.fleetgov.kafka.internal;

import java.util.Optional;

/** Something that works in the background from its construction until it is closed. */
public interface Service extends AutoCloseable {
  /** For work that is done on the caller's thread, and so fails by throwing there. */
  Service NONE =
      new Service() {
        @Override
        public void checkHealth() {}

        @Override
        public void close() {}
      };

  /** Throws what stopped the service, if something did. */
  void checkHealth();

  /** What keeps a healthy service from its work just now, if anything does. */
  default Optional<String> whyNotReady() {
    return Optional.empty();
  }

  @Override
  void close();
}
