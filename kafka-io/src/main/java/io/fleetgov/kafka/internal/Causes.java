package io.fleetgov.kafka.internal;

import java.util.Arrays;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.kafka.common.errors.RetriableException;

/** Looks inside the exceptions that Kafka wraps in one another. */
public final class Causes {
  private Causes() {}

  /** A failure, its cause, and so on. */
  public static Stream<Throwable> of(Throwable failure) {
    return Stream.iterate(failure, Objects::nonNull, Throwable::getCause);
  }

  public static Throwable root(Throwable failure) {
    return of(failure).reduce(failure, (outer, inner) -> inner);
  }

  /** Kafka's message for this quotes the word that it stumbled on, which may be of the password. */
  public static boolean isMiswrittenLogin(Throwable failure) {
    return Arrays.stream(root(failure).getStackTrace())
        .anyMatch(frame -> frame.getClassName().endsWith(".JaasConfig"));
  }

  /** Whether the same call may succeed once Kafka is back. */
  public static boolean isPassing(Throwable failure) {
    return of(failure).anyMatch(RetriableException.class::isInstance);
  }
}
