package io.fleetgov.producers.internal.mqtt;

import com.hivemq.client.mqtt.datatypes.MqttQos;
import com.hivemq.client.mqtt.lifecycle.MqttClientDisconnectedContext;
import com.hivemq.client.mqtt.mqtt5.Mqtt5AsyncClient;
import com.hivemq.client.mqtt.mqtt5.message.publish.Mqtt5Publish;
import com.hivemq.client.mqtt.mqtt5.message.subscribe.suback.Mqtt5SubAck;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** One simulated vehicle's connection. It logs in under the vehicle's id. */
final class MqttVehicle {
  /** Is called on the threads of the network. */
  interface Listener {
    void confirmed(SendWindow.Freed freed);

    void release(byte[] sealed);

    void failed(Throwable cause);
  }

  final SendWindow window = new SendWindow();

  private final String id;
  private final Listener listener;
  private final Mqtt5AsyncClient client;
  private final Backoff backoff = new Backoff(Duration.ofSeconds(2), Duration.ofSeconds(60));
  private volatile boolean idle = true;
  private volatile boolean online;
  private volatile long nextAttemptNs = System.nanoTime();

  MqttVehicle(MqttBroker broker, String id, Listener listener) {
    this.id = id;
    this.listener = listener;
    client = broker.newClient(id, id).addDisconnectedListener(this::onDisconnected).buildAsync();
  }

  boolean isOnline() {
    return online && !idle;
  }

  /** Connects or sends, whichever is due. One thread calls this, often. */
  void pump(long nowNs) {
    if (isOnline()) {
      window.due(nowNs).forEach(this::publish);
    } else if (idle && nowNs - nextAttemptNs >= 0) {
      // A connection can end before it is marked as online.
      online = false;
      idle = false;
      connect();
    }
  }

  private void connect() {
    watch(
        client
            .connectWith()
            .keepAlive(MqttBroker.KEEP_ALIVE_S)
            .send()
            .thenCompose(connected -> subscribe())
            .thenRun(
                () -> {
                  window.restart();
                  online = true;
                }));
  }

  private CompletableFuture<Mqtt5SubAck> subscribe() {
    return client
        .subscribeWith()
        .addSubscription()
        .topicFilter(MqttTopics.confirmed(id))
        .qos(MqttQos.AT_MOST_ONCE)
        .applySubscription()
        .addSubscription()
        .topicFilter(MqttTopics.RELEASE)
        .qos(MqttQos.AT_LEAST_ONCE)
        .applySubscription()
        .callback(this::take)
        .executor(Runnable::run)
        .send();
  }

  private void publish(byte[] frame) {
    watch(
        client
            .publishWith()
            .topic(MqttTopics.telemetry(id))
            .qos(MqttQos.AT_LEAST_ONCE)
            .payload(frame)
            .send()
            .thenRun(window::acknowledge));
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The listener gets the failure.
  private void watch(CompletableFuture<?> step) {
    step.whenComplete(
        (result, failure) -> Optional.ofNullable(failure).ifPresent(listener::failed));
  }

  private void take(Mqtt5Publish message) {
    if (message.getTopic().toString().equals(MqttTopics.RELEASE)) {
      listener.release(message.getPayloadAsBytes());
    } else {
      backoff.reset();
      listener.confirmed(
          window.confirm(Confirmation.decode(message.getPayloadAsBytes()), System.nanoTime()));
    }
  }

  private void onDisconnected(MqttClientDisconnectedContext context) {
    online = false;
    nextAttemptNs = System.nanoTime() + backoff.nextNs();
    idle = true;
  }

  CompletableFuture<Void> disconnect() {
    return client.disconnect().exceptionally(notConnected -> null);
  }
}
