package io.fleetgov.stream.internal;

import io.fleetgov.fleet.internal.evaluation.WorkBudget;
import io.fleetgov.fleet.internal.release.ModelSource;
import io.fleetgov.schemas.Topics;
import java.util.List;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.AutoOffsetReset;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.state.Stores;

/** Telemetry in; decisions with their summaries, labels and dead letters out. */
final class GovernorTopology {
  // Store names are part of their changelog topics' names, so they must never change.
  static final String VEHICLES_STORE = "vehicles";
  static final String TRIPS_STORE = "trips";

  private static final String PROCESSOR = "govern";

  private GovernorTopology() {}

  /** Records stay bytes until the processor, so no deserialiser can stop a partition. */
  static Topology build(GovernorSettings settings, ModelSource models, SummaryHandover handover) {
    Topology topology = new Topology();
    // With a policy of the topology's, Streams resets offsets itself, and TelemetryConsumer sees
    // it.
    topology.addSource(
        AutoOffsetReset.earliest(),
        Topics.TELEMETRY,
        null,
        new ByteArrayDeserializer(),
        new ByteArrayDeserializer(),
        Topics.TELEMETRY);
    WorkBudget budget = new WorkBudget();
    topology.addProcessor(
        PROCESSOR,
        () -> new GovernorProcessor(settings, models, budget, handover),
        Topics.TELEMETRY);
    for (String store : List.of(VEHICLES_STORE, TRIPS_STORE)) {
      topology.addStateStore(
          Stores.keyValueStoreBuilder(
              Stores.persistentKeyValueStore(store), Serdes.String(), Serdes.ByteArray()),
          PROCESSOR);
    }
    for (String topic : List.of(Topics.DECISIONS, Topics.LABELS, Topics.DEAD_LETTERS)) {
      topology.addSink(topic, topic, new StringSerializer(), new ByteArraySerializer(), PROCESSOR);
    }
    return topology;
  }
}
