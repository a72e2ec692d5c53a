package io.fleetgov.producers.internal.gateway;

import com.hivemq.client.mqtt.mqtt5.message.publish.Mqtt5Publish;
import io.fleetgov.fleet.internal.release.Trust;
import io.fleetgov.kafka.internal.Cluster;
import io.fleetgov.kafka.internal.Sender;
import io.fleetgov.kafka.internal.Service;
import io.fleetgov.kafka.internal.Worker;
import io.fleetgov.producers.internal.mqtt.Confirmation;
import io.fleetgov.producers.internal.mqtt.MqttBroker;
import io.fleetgov.schemas.Topics;
import io.fleetgov.schemas.internal.format.FrameLimits;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.LongAdder;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Carries frames from an MQTT broker to Kafka. Once Kafka holds a frame, it acknowledges it to the
 * broker and confirms it to the vehicle. It keeps nothing, so it can be killed at any moment.
 */
public final class Gateway implements Service {
  /** Ten times what the fuel cell sends, so that an hour offline is made up for in minutes. */
  public static final int DEFAULT_VEHICLE_BYTES_PER_S = 64 << 10;

  private static final Logger LOG = LoggerFactory.getLogger(Gateway.class);
  private static final Duration CONFIRMING = Duration.ofMillis(50);
  private static final Duration LAST_CHANCE = Duration.ofSeconds(10);

  /**
   * How one gateway works.
   *
   * @param trust whose packages it passes on. Vehicles check them for themselves.
   */
  public record Settings(
      MqttBroker broker, String user, Shard shard, double vehicleBytesPerS, Trust trust) {}

  /** What became of a message. The first two count once Kafka holds the record. */
  public enum Outcome {
    FORWARDED,
    DEAD_LETTER,
    OVER_LIMIT,
    OTHER_SHARD
  }

  private final Shard shard;
  private final VehicleLedger ledger;
  private final Unacknowledged waiting = new Unacknowledged();
  private final Map<Outcome, LongAdder> frames = new ConcurrentHashMap<>();
  private final LongAdder bytes = new LongAdder();
  private final GatewayConnection connection;
  private final RetainedRelease release;
  private final Sender sender;
  private final List<Worker> workers = new CopyOnWriteArrayList<>();
  private volatile @Nullable Throwable failure;
  private volatile boolean closing;

  /** Returns once it is subscribed. */
  public Gateway(Cluster cluster, Settings settings) {
    shard = settings.shard;
    ledger = new VehicleLedger(settings.vehicleBytesPerS);
    connection = new GatewayConnection(settings.broker, settings.user, shard);
    release = new RetainedRelease(cluster, settings.broker, connection, settings.trust);
    sender =
        new Sender(
            cluster
                .withDefaults(Sender.OUTLASTING)
                .withDefaults(
                    Map.of(ProducerConfig.MAX_REQUEST_SIZE_CONFIG, FrameLimits.MAX_LETTER_BYTES)));
    try {
      connection.open(this::take);
    } catch (RuntimeException e) {
      close();
      throw e;
    }
    workers.add(Worker.startPatient("release-follower", release::step));
    workers.add(
        Worker.start(
            "confirmer",
            () -> {
              ledger.due(System.nanoTime(), closing).forEach(connection::confirm);
              Worker.pause(CONFIRMING);
            }));
    LOG.info(
        "carrying {} from {} to {}",
        shard.equals(Shard.WHOLE)
            ? "the fleet"
            : "shard " + shard.number() + " of " + shard.count(),
        settings.broker,
        Topics.TELEMETRY);
  }

  /** If this threw, the client would go on to acknowledge every message unread. */
  private void take(String vehicleId, Mqtt5Publish message) {
    try {
      byte[] value = message.getPayloadAsBytes();
      waiting
          .add(message::acknowledge, value.length + vehicleId.length())
          .ifPresent(done -> forward(vehicleId, value, done));
    } catch (InterruptedException | RuntimeException | Error e) {
      failure = e;
      waiting.close();
    }
  }

  private void forward(String vehicleId, byte[] value, Runnable done) {
    if (!shard.has(vehicleId)) {
      finish(Outcome.OTHER_SHARD, done);
    } else if (vehicleId.length() > FrameLimits.MAX_ID_CHARS
        || !ledger.admit(vehicleId, value.length, System.nanoTime())) {
      finish(Outcome.OVER_LIMIT, done);
    } else {
      ProducerRecord<byte[], byte[]> record = FrameScreen.recordOf(vehicleId, value);
      Outcome outcome =
          record.topic().equals(Topics.TELEMETRY) ? Outcome.FORWARDED : Outcome.DEAD_LETTER;
      long digest = Confirmation.digestOf(value);
      int size = value.length;
      sender.send(
          record,
          () -> {
            // A dead letter is confirmed too, or its vehicle would send it for ever.
            ledger.owe(vehicleId, digest, System.nanoTime());
            bytes.add(size);
            finish(outcome, done);
          });
    }
  }

  private void finish(Outcome outcome, Runnable done) {
    counter(outcome).increment();
    done.run();
  }

  private LongAdder counter(Outcome outcome) {
    return frames.computeIfAbsent(outcome, first -> new LongAdder());
  }

  public long frames(Outcome outcome) {
    return counter(outcome).sum();
  }

  /** Of the frames that Kafka holds. */
  public long bytes() {
    return bytes.sum();
  }

  public int framesWaiting() {
    return waiting.count();
  }

  /** Those of its shard that were heard in the last minute. */
  public int vehicles() {
    return ledger.vehicles();
  }

  public boolean isConnected() {
    return connection.isConnected();
  }

  public long connections() {
    return connection.connections();
  }

  public long release() {
    return release.release();
  }

  public long refusedPackages() {
    return release.refusedPackages();
  }

  @Override
  public Optional<String> whyNotReady() {
    if (waiting.isFull()) {
      return Optional.of("Kafka does not take the frames");
    }
    return isConnected() ? release.fault() : Optional.of("the MQTT broker does not answer");
  }

  @Override
  public void checkHealth() {
    sender.throwIfFailed();
    workers.forEach(Worker::checkHealth);
    Throwable cause = failure;
    if (cause != null) {
      throw new IllegalStateException("the gateway stopped: " + cause, cause);
    }
  }

  /** What Kafka has not taken by then stays unacknowledged, and comes again. */
  @Override
  public void close() {
    waiting.close();
    long deadlineNs = System.nanoTime() + LAST_CHANCE.toNanos();
    while (waiting.count() > 0
        && failure == null
        && !sender.hasFailed()
        && System.nanoTime() - deadlineNs < 0) {
      Worker.pause(CONFIRMING);
    }
    sender.abandon();
    // One more turn of the confirmer, which now holds nothing back.
    closing = true;
    Worker.pause(CONFIRMING.multipliedBy(5));
    workers.forEach(Worker::interrupt);
    workers.forEach(Worker::close);

    connection.close();
    release.close();
  }
}
