package io.fleetgov.app.internal.cli;

import io.fleetgov.app.internal.monitor.Monitor;
import io.fleetgov.kafka.internal.Service;
import io.fleetgov.kafka.internal.Worker;
import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/** Turns Ctrl-C and SIGTERM into a request that a long-running command can finish cleanly on. */
final class StopSignal {
  private static final Duration GRACE = Duration.ofSeconds(40);

  private static volatile boolean service;
  private static volatile boolean listening;
  private static volatile boolean requested;

  private StopSignal() {}

  /**
   * Takes the signals over. A shutdown hook will not do: the JVM would exit with the signal's
   * number, however the command ended. Reflection avoids a compiler warning that cannot be
   * suppressed.
   */
  static void install() {
    try {
      Class<?> signal = Class.forName("sun.misc.Signal");
      Class<?> handlerType = Class.forName("sun.misc.SignalHandler");
      var onSignal =
          MethodHandles.lookup()
              .findStatic(StopSignal.class, "onSignal", MethodType.methodType(void.class));
      Object handler =
          MethodHandleProxies.asInterfaceInstance(
              handlerType, MethodHandles.dropArguments(onSignal, 0, signal));
      for (String name : List.of("INT", "TERM")) {
        signal
            .getMethod("handle", signal, handlerType)
            .invoke(null, signal.getConstructor(String.class).newInstance(name), handler);
      }
    } catch (ReflectiveOperationException unsupported) {
      // Signals then end the process at once, which loses nothing that was committed.
    }
  }

  /** A service that is stopped while it starts has left nothing undone, and so ends with 0. */
  static void expect() {
    service = true;
  }

  /** Runs {@code giveUp} if the caller is still at work ten seconds after a signal. */
  static Worker onOverdue(Runnable giveUp) {
    AtomicInteger tenths = new AtomicInteger();
    return Worker.start(
        "overdue",
        () -> {
          Worker.pause(Duration.ofMillis(100));
          if (requested && tenths.incrementAndGet() == 100) {
            giveUp.run();
          }
        });
  }

  /** From now on a signal waits for the command to end. Returns whether one has come. */
  static BooleanSupplier listen() {
    listening = true;
    return () -> requested;
  }

  /** Runs a service until a signal comes or it fails. */
  static void serve(Monitor monitor, Supplier<Service> start) {
    BooleanSupplier stopped = listen();
    try (Service service = start.get()) {
      monitor.follow(service);
      while (!stopped.getAsBoolean()) {
        monitor.checkHealth();
        Worker.pause(Duration.ofMillis(100));
      }
      monitor.stopping();
    }
  }

  /** Each signal has a thread of its own, so a second one ends the wait of the first. */
  static void onSignal() {
    if (listening && !requested) {
      requested = true;
      Worker.pause(GRACE);
      System.err.println("fleetgov: ended by force, " + GRACE.toSeconds() + " s after the signal");
    }
    System.exit(service && !listening ? 0 : Failures.FAILED);
  }
}
