package io.fleetgov.producers.internal.gateway;

import com.hivemq.client.mqtt.MqttGlobalPublishFilter;
import com.hivemq.client.mqtt.datatypes.MqttQos;
import com.hivemq.client.mqtt.lifecycle.MqttClientDisconnectedContext;
import com.hivemq.client.mqtt.lifecycle.MqttDisconnectSource;
import com.hivemq.client.mqtt.mqtt5.Mqtt5AsyncClient;
import com.hivemq.client.mqtt.mqtt5.exceptions.Mqtt5DisconnectException;
import com.hivemq.client.mqtt.mqtt5.lifecycle.Mqtt5ClientDisconnectedContext;
import com.hivemq.client.mqtt.mqtt5.message.connect.Mqtt5Connect;
import com.hivemq.client.mqtt.mqtt5.message.disconnect.Mqtt5DisconnectReasonCode;
import com.hivemq.client.mqtt.mqtt5.message.publish.Mqtt5Publish;
import com.hivemq.client.mqtt.mqtt5.message.subscribe.Mqtt5RetainHandling;
import com.hivemq.client.mqtt.mqtt5.message.subscribe.suback.Mqtt5SubAck;
import io.fleetgov.producers.internal.mqtt.Backoff;
import io.fleetgov.producers.internal.mqtt.Confirmation;
import io.fleetgov.producers.internal.mqtt.MqttBroker;
import io.fleetgov.producers.internal.mqtt.MqttTopics;
import io.fleetgov.schemas.internal.UserOption;
import io.fleetgov.schemas.internal.format.FrameLimits;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiConsumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The gateway's lasting session with the MQTT broker, which it takes up again after any break. */
final class GatewayConnection implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(GatewayConnection.class);

  /** How long the broker queues frames for a gateway that is away. */
  private static final Duration SESSION = Duration.ofHours(1);

  /**
   * Unless told, Mosquitto sends 20 messages and waits, which is far too few for Kafka's batches.
   * It also overruns a small limit, so the real bound is {@link Unacknowledged}.
   */
  private static final int RECEIVE_MAXIMUM = 65_000;

  /** A connection that ends sooner does not count as a success. */
  private static final Duration STEADY = Duration.ofSeconds(10);

  private final MqttBroker broker;
  private final Shard shard;
  private final Mqtt5AsyncClient client;
  private final Backoff backoff = new Backoff(Duration.ofMillis(500), Duration.ofSeconds(5));
  private final long startNs = System.nanoTime();
  private final AtomicLong connections = new AtomicLong();
  private volatile long connectedNs;
  private volatile boolean connected;
  private volatile boolean closed;
  private volatile byte[] retained = {};

  // These belong to the network's thread.
  private boolean lastEndedUnreadable;
  private String lastWarning = "";

  GatewayConnection(MqttBroker broker, String user, Shard shard) {
    this.broker = broker;
    this.shard = shard;
    client =
        broker
            .newClient(shard.clientId(), user)
            // A thread of its own, since it waits whenever Kafka does.
            .executorConfig()
            .nettyExecutor(GatewayConnection::startThread)
            .nettyThreads(1)
            .applyExecutorConfig()
            .addConnectedListener(context -> onConnected())
            .addDisconnectedListener(
                context -> onDisconnected((Mqtt5ClientDisconnectedContext) context))
            .buildAsync();
  }

  /**
   * Returns once it is subscribed.
   *
   * @param onTelemetry gets each message and its vehicle, must acknowledge it, and must not throw
   */
  void open(BiConsumer<String, Mqtt5Publish> onTelemetry) {
    // Before connecting: the client acknowledges and discards whatever has no callback.
    client.publishes(
        MqttGlobalPublishFilter.ALL, message -> take(message, onTelemetry), Runnable::run, true);
    try {
      await(client.connect(connect(false)), MqttBroker.PATIENCE.plusSeconds(5));
      await(
          subscribe(
              MqttTopics.ALL_TELEMETRY, MqttQos.AT_LEAST_ONCE, Mqtt5RetainHandling.DO_NOT_SEND),
          MqttBroker.PATIENCE);
      await(
          subscribe(MqttTopics.RELEASE, MqttQos.AT_MOST_ONCE, Mqtt5RetainHandling.SEND),
          MqttBroker.PATIENCE);
      // Mosquitto grants any subscription, and refuses a real confirmation in silence.
      await(
          client
              .publishWith()
              .topic(MqttTopics.confirmed(shard.clientId()))
              .qos(MqttQos.AT_LEAST_ONCE)
              .payload(Confirmation.encode(List.of()))
              .send(),
          MqttBroker.PATIENCE);
    } catch (ExecutionException | TimeoutException e) {
      throw broker.explain(e);
    }
  }

  boolean isConnected() {
    return connected;
  }

  long connections() {
    return connections.get();
  }

  /** What the broker retains as the release. Empty until it has had the time to say. */
  Optional<byte[]> retained() {
    return connected && System.nanoTime() - connectedNs > Duration.ofMillis(500).toNanos()
        ? Optional.of(retained)
        : Optional.empty();
  }

  void retain(byte[] sealed) throws ExecutionException, TimeoutException {
    // First, or it could hide what someone else has published just after.
    retained = sealed;
    try {
      await(
          client
              .publishWith()
              .topic(MqttTopics.RELEASE)
              .qos(MqttQos.AT_LEAST_ONCE)
              .retain(true)
              .payload(sealed)
              .send(),
          MqttBroker.PATIENCE);
    } catch (ExecutionException | TimeoutException e) {
      retained = new byte[0];
      throw e;
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // A vehicle that misses it sends the frames again.
  void confirm(String vehicleId, List<Long> digests) {
    if (connected) {
      client
          .publishWith()
          .topic(MqttTopics.confirmed(vehicleId))
          .payload(Confirmation.encode(digests))
          .send();
    }
  }

  private void take(Mqtt5Publish message, BiConsumer<String, Mqtt5Publish> onTelemetry) {
    String topic = message.getTopic().toString();
    if (topic.equals(MqttTopics.RELEASE)) {
      retained = message.getPayloadAsBytes();
    }
    MqttTopics.senderOf(topic)
        .ifPresentOrElse(vehicleId -> onTelemetry.accept(vehicleId, message), message::acknowledge);
  }

  private CompletableFuture<Mqtt5SubAck> subscribe(
      String filter, MqttQos qos, Mqtt5RetainHandling old) {
    return client.subscribeWith().topicFilter(filter).qos(qos).retainHandling(old).send();
  }

  /** The client adds its own login only to the first connection. */
  private Mqtt5Connect connect(boolean cleanStart) {
    return Mqtt5Connect.builder()
        .simpleAuth(client.getConfig().getSimpleAuth().orElseThrow())
        .cleanStart(cleanStart)
        .sessionExpiryInterval(SESSION.toSeconds())
        .keepAlive(MqttBroker.KEEP_ALIVE_S)
        .restrictions()
        .receiveMaximum(RECEIVE_MAXIMUM)
        .maximumPacketSize(FrameLimits.MAX_BYTES)
        .applyRestrictions()
        .build();
  }

  private void onConnected() {
    retained = new byte[0];
    connectedNs = System.nanoTime();
    connected = true;
    lastWarning = "";
    if (closed) {
      close();
    } else if (connections.incrementAndGet() > 1) {
      LOG.info("{} answers again", broker);
    }
  }

  private void onDisconnected(Mqtt5ClientDisconnectedContext context) {
    boolean wasConnected = connected;
    boolean wasBrief = wasConnected && System.nanoTime() - connectedNs < STEADY.toNanos();
    connected = false;
    Throwable cause = context.getCause();
    Optional<String> refusal = broker.refusalIn(cause).map(Throwable::getMessage);
    boolean starting = connections.get() == 0;
    if (closed
        || (starting
            && (refusal.isPresent()
                || System.nanoTime() - startNs > MqttBroker.PATIENCE.toNanos()))) {
      return;
    }
    // The broker would deliver a message that cannot be parsed for ever, and none behind it.
    boolean unreadable = isOfAnUnreadablePacket(context);
    boolean cleanStart = unreadable && lastEndedUnreadable && wasBrief;
    if (cleanStart) {
      warn(
          "a message cannot be parsed ("
              + cause.getMessage()
              + "), so the broker's queue is given up; vehicles send those frames again");
    } else if (wasConnected) {
      warn(
          "lost "
              + broker
              + " ("
              + cause.getMessage()
              + ")"
              + (wasBrief && !unreadable
                  ? "; if this repeats, another gateway has the same user or " + UserOption.SHARD
                  : ""));
    } else {
      refusal.ifPresent(this::warn);
    }
    lastEndedUnreadable = unreadable && !cleanStart;
    if (wasConnected && (!wasBrief || unreadable)) {
      backoff.reset();
    }
    context
        .getReconnector()
        .reconnect(true)
        .resubscribeIfSessionPresent(true)
        .connect(connect(cleanStart))
        .delay(backoff.nextNs(), TimeUnit.NANOSECONDS);
  }

  private static boolean isOfAnUnreadablePacket(MqttClientDisconnectedContext context) {
    return context.getSource() == MqttDisconnectSource.CLIENT
        && context.getCause() instanceof Mqtt5DisconnectException ended
        && ended.getMqttMessage().getReasonCode() != Mqtt5DisconnectReasonCode.KEEP_ALIVE_TIMEOUT;
  }

  private void warn(String message) {
    if (!message.equals(lastWarning)) {
      LOG.warn("{}", message);
    }
    lastWarning = message;
  }

  private static void await(Future<?> step, Duration patience)
      throws ExecutionException, TimeoutException {
    try {
      step.get(patience.toMillis(), TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("interrupted");
    }
  }

  private static void startThread(Runnable loop) {
    Thread thread = new Thread(loop, "gateway-mqtt");
    thread.setDaemon(true);
    thread.start();
  }

  /** Leaves the session on the broker. */
  @Override
  public void close() {
    closed = true;
    try {
      await(client.disconnect(), Duration.ofSeconds(2));
    } catch (ExecutionException | TimeoutException notConnected) {
      // There is nothing to end.
    }
  }
}
