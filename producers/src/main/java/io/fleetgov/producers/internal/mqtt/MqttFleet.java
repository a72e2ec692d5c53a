package io.fleetgov.producers.internal.mqtt;

import io.fleetgov.avro.TelemetryFrame;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.fleet.internal.release.ModelSource;
import io.fleetgov.fleet.internal.release.Trust;
import io.fleetgov.kafka.internal.Causes;
import io.fleetgov.kafka.internal.Service;
import io.fleetgov.kafka.internal.Worker;
import io.fleetgov.producers.internal.fleet.FrameSender;
import io.fleetgov.schemas.Wire;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Sends simulated vehicles' frames as real vehicles do: each on a connection of its own, and again
 * until the gateway confirms them. The frames wait in memory.
 */
public final class MqttFleet implements FrameSender, Service {
  private static final Logger LOG = LoggerFactory.getLogger(MqttFleet.class);
  private static final Duration TICK = Duration.ofMillis(20);
  private static final Duration SILENCE = Duration.ofSeconds(20);

  /** The retained release follows the subscription at once. */
  private static final Duration RELEASE_WAIT = Duration.ofMillis(500);

  /** With more than this unconfirmed, the drive waits, as simulated time can. */
  private static final long MAX_WAITING_BYTES = 256L << 20;

  private final MqttBroker broker;
  private final PackageFeed releases;
  private final Map<String, MqttVehicle> vehicles = new LinkedHashMap<>();
  private final AtomicLong confirmedSamples = new AtomicLong();
  private final AtomicLong waitingBytes = new AtomicLong();
  private final AtomicLong progressNs = new AtomicLong(System.nanoTime());
  private final AtomicBoolean silent = new AtomicBoolean();
  private final Worker pump;
  private volatile Throwable lastFailure = new TimeoutException("it timed out");
  private volatile @Nullable RuntimeException fatal;

  /** Returns once a first vehicle is connected, and has had time to hear the release. */
  public MqttFleet(MqttBroker broker, List<String> vehicleIds, PlantSpec plant, Trust trust) {
    this.broker = broker;
    releases = new PackageFeed(plant, trust);
    MqttVehicle.Listener events = new Events();
    vehicleIds.forEach(id -> vehicles.put(id, new MqttVehicle(broker, id, events)));
    pump = Worker.start("mqtt-fleet", this::pumpAll);
    long deadlineNs = System.nanoTime() + MqttBroker.PATIENCE.toNanos();
    while (online() == 0) {
      if (fatal != null || System.nanoTime() - deadlineNs > 0) {
        close();
        throw Objects.requireNonNullElseGet(fatal, () -> broker.explain(lastFailure));
      }
      Worker.pause(TICK);
    }
    Worker.pause(RELEASE_WAIT);
  }

  public ModelSource models() {
    return releases;
  }

  @Override
  public void accept(TelemetryFrame frame) {
    awaitWaitingBytes(MAX_WAITING_BYTES);
    byte[] value = Wire.TELEMETRY.encode(frame);
    if (waitingBytes.getAndAdd(value.length) == 0) {
      progressNs.set(System.nanoTime());
    }
    Objects.requireNonNull(vehicles.get(frame.getVehicleId()))
        .window
        .add(value, frame.getTimeS().size());
  }

  /** Those that the gateway has confirmed. */
  @Override
  public long samples() {
    return confirmedSamples.get();
  }

  public long framesResent() {
    return vehicles.values().stream().mapToLong(vehicle -> vehicle.window.resent()).sum();
  }

  public long online() {
    return vehicles.values().stream().filter(MqttVehicle::isOnline).count();
  }

  @Override
  public void flush() {
    awaitWaitingBytes(0);
  }

  @Override
  public void abandon() {
    fatal =
        new IllegalStateException(
            "the fleet was stopped before a gateway had confirmed all of its frames");
  }

  @Override
  public Optional<String> whyNotReady() {
    return online() == 0 ? Optional.of("the MQTT broker does not answer") : Optional.empty();
  }

  @Override
  public void checkHealth() {
    pump.checkHealth();
    RuntimeException cause = fatal;
    if (cause != null) {
      throw cause;
    }
  }

  private void awaitWaitingBytes(long most) {
    while (waitingBytes.get() > most) {
      checkHealth();
      Worker.pause(TICK);
    }
  }

  private void pumpAll() {
    long nowNs = System.nanoTime();
    vehicles.values().forEach(vehicle -> vehicle.pump(nowNs));
    if (waitingBytes.get() > 0
        && nowNs - progressNs.get() > SILENCE.toNanos()
        && !silent.getAndSet(true)) {
      LOG.warn(
          "no frame has been confirmed for {} s; {}",
          SILENCE.toSeconds(),
          online() == 0 ? broker + " does not answer" : "is a gateway running?");
    }
    Worker.pause(TICK);
  }

  @Override
  public void close() {
    pump.interrupt();
    pump.close();
    CompletableFuture.allOf(
            vehicles.values().stream()
                .map(MqttVehicle::disconnect)
                .toArray(CompletableFuture<?>[]::new))
        .completeOnTimeout(null, 5, TimeUnit.SECONDS)
        .join();
  }

  private final class Events implements MqttVehicle.Listener {
    @Override
    public void confirmed(SendWindow.Freed freed) {
      confirmedSamples.addAndGet(freed.samples());
      waitingBytes.addAndGet(-freed.bytes());
      progressNs.set(System.nanoTime());
      if (silent.getAndSet(false)) {
        LOG.info("frames are confirmed again");
      }
    }

    @Override
    public void release(byte[] sealed) {
      releases.offer(sealed);
    }

    /** A link that is cut can look like a fault of TLS, so that only counts before any success. */
    @Override
    public void failed(Throwable cause) {
      lastFailure = cause;
      if (confirmedSamples.get() == 0
          || Causes.of(cause).noneMatch(SSLException.class::isInstance)) {
        broker.refusalIn(cause).ifPresent(refusal -> fatal = refusal);
      }
    }
  }
}
