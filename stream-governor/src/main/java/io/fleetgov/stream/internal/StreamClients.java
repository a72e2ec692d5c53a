package io.fleetgov.stream.internal;

import io.fleetgov.kafka.internal.ExpiredRecords;
import io.fleetgov.stream.internal.registry.SchemaRegistry;
import java.util.Map;
import java.util.function.Function;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.streams.KafkaClientSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The clients that Kafka Streams would make itself, but for the {@link StreamProducer} and the
 * {@link TelemetryConsumer}.
 */
final class StreamClients implements KafkaClientSupplier {
  private final ExpiredRecords expired;
  private final Function<Map<String, Object>, StreamProducer> producers;

  private final @Nullable SchemaRegistry registry;

  StreamClients(
      ExpiredRecords expired,
      @Nullable SchemaRegistry registry,
      Function<Map<String, Object>, StreamProducer> producers) {
    this.registry = registry;
    this.producers = producers;
    this.expired = expired;
  }

  @Override
  public Producer<byte[], byte[]> getProducer(Map<String, Object> settings) {
    return producers.apply(settings);
  }

  @Override
  public Admin getAdmin(Map<String, Object> settings) {
    return Admin.create(settings);
  }

  @Override
  public Consumer<byte[], byte[]> getConsumer(Map<String, Object> settings) {
    return new TelemetryConsumer(settings, expired, registry);
  }

  @Override
  public Consumer<byte[], byte[]> getRestoreConsumer(Map<String, Object> settings) {
    return new KafkaConsumer<>(settings, new ByteArrayDeserializer(), new ByteArrayDeserializer());
  }

  @Override
  public Consumer<byte[], byte[]> getGlobalConsumer(Map<String, Object> settings) {
    return getRestoreConsumer(settings);
  }
}
