package io.fleetgov.app.internal.monitor;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.function.Supplier;

/** Makes fleetgov's meters. No label may name a vehicle or a version, whose number has no bound. */
public final class Meters {
  private static final String PREFIX = "fleetgov.";

  private final MeterRegistry registry;

  Meters(MeterRegistry registry) {
    this.registry = registry;
  }

  /** {@code labels} are names and values in turn. */
  Counter counter(String name, String help, String... labels) {
    return Counter.builder(PREFIX + name).description(help).tags(labels).register(registry);
  }

  Timer histogram(String name, String help, Duration... bounds) {
    return Timer.builder(PREFIX + name)
        .description(help)
        .serviceLevelObjectives(bounds)
        .register(registry);
  }

  public void gauge(String name, String help, Supplier<Number> value) {
    Gauge.builder(PREFIX + name, value).description(help).register(registry);
  }

  /** A counter that something else keeps. */
  public void total(String name, String help, Supplier<Number> value, String... labels) {
    // The registry holds its object weakly, and the function strongly.
    FunctionCounter.builder(PREFIX + name, registry, any -> value.get().doubleValue())
        .description(help)
        .tags(labels)
        .register(registry);
  }
}
