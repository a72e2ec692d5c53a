package io.fleetgov.app.internal.cli;

import io.fleetgov.schemas.internal.kafka.Service;
import io.fleetgov.schemas.internal.kafka.Worker;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/** Turns Ctrl-C and SIGTERM into a request that a long-running command can finish cleanly on. */
final class StopSignal {
  private static final Duration GRACE = Duration.ofSeconds(40);

  private static final CompletableFuture<Integer> EXIT_STATUS = new CompletableFuture<>();
  private static volatile boolean owningProcess;
  private static volatile boolean requested;

  private StopSignal() {}

  /** Says that the process is fleetgov's own, and will end through {@link #exit}. */
  static void ownProcess() {
    owningProcess = true;
  }

  /** From now on a signal waits for the command to end. Returns whether one has come. */
  static BooleanSupplier listen() {
    if (owningProcess) {
      Runtime.getRuntime().addShutdownHook(new Thread(StopSignal::awaitCommand, "stop-signal"));
    }
    return () -> requested;
  }

  /** Runs a service until a signal comes or it fails. */
  static void serve(Supplier<Service> start) {
    BooleanSupplier stopped = listen();
    try (Service service = start.get()) {
      while (!stopped.getAsBoolean()) {
        service.checkHealth();
        Worker.pause(Duration.ofMillis(100));
      }
    }
  }

  static void exit(int status) {
    EXIT_STATUS.complete(status);
    System.exit(status);
  }

  private static void awaitCommand() {
    if (!EXIT_STATUS.isDone()) {
      requested = true;
      // Left to itself the JVM would exit with the signal's number, however the command ended.
      Runtime.getRuntime()
          .halt(EXIT_STATUS.completeOnTimeout(1, GRACE.toSeconds(), TimeUnit.SECONDS).join());
    }
  }
}
