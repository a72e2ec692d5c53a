package io.fleetgov.app.internal.monitor;

import io.fleetgov.avro.DatasetSnapshot;
import io.fleetgov.dataset.internal.DatasetBuilder;
import io.fleetgov.dataset.internal.DatasetFolder;
import io.fleetgov.fleet.internal.release.ModelSource;
import io.fleetgov.producers.internal.gateway.Gateway;
import io.fleetgov.stream.internal.StreamGovernor;
import io.fleetgov.trainer.internal.TrainerService;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;

/** The figures that each service keeps itself, and that a scrape reads off. */
public final class ServiceMeters {
  private ServiceMeters() {}

  public static void add(Meters meters, ModelSource models) {
    addRelease(meters, () -> models.lineup().release());
    meters.gauge(
        "model.in.service",
        "The version of the fleet's model",
        () -> models.lineup().inService().version());
    meters.gauge(
        "candidates", "Models in the shadow or the canary", () -> models.lineup().all().size() - 1);
    meters.total(
        "model.records.refused",
        "Records of the models topic that were refused",
        models::refusedRecords);
  }

  public static StreamGovernor add(Meters meters, StreamGovernor governor) {
    add(meters, governor.models());
    meters.gauge(
        "partitions", "Partitions of telemetry that this governor works on", governor::partitions);
    meters.gauge(
        "lag.frames",
        "Telemetry records of those partitions that it had yet to fetch, at its last fetch",
        governor::framesBehind);
    meters.total("rebalances", "Times that it was given its partitions", governor::rebalances);
    meters.total(
        "restored.entries",
        "Entries of its stores that it has read back from Kafka",
        governor::entriesRestored);
    meters.total("schema.lookups", "Requests to the schema registry", governor::schemaLookups);
    return governor;
  }

  public static Gateway add(Meters meters, Gateway gateway) {
    addRelease(meters, gateway::release);
    for (Gateway.Outcome outcome : Gateway.Outcome.values()) {
      meters.total(
          "gateway.frames",
          "Messages from vehicles, by what became of them",
          () -> gateway.frames(outcome),
          "outcome",
          outcome.name().toLowerCase(Locale.ROOT));
    }
    meters.total("gateway.bytes", "The bytes of those that Kafka holds", gateway::bytes);
    meters.gauge("gateway.unacknowledged", "Messages that wait for Kafka", gateway::framesWaiting);
    meters.gauge("gateway.vehicles", "Vehicles heard in the last minute", gateway::vehicles);
    meters.total(
        "gateway.packages.refused", "Packages that were not passed on", gateway::refusedPackages);
    meters.gauge(
        "mqtt.connected", "1 while the MQTT broker answers", () -> gateway.isConnected() ? 1 : 0);
    meters.total("mqtt.connections", "Times that it has connected", gateway::connections);
    return gateway;
  }

  private static void addRelease(Meters meters, Supplier<Number> release) {
    meters.gauge("release", "The number of the release that holds", release);
  }

  public static DatasetBuilder add(Meters meters, DatasetBuilder builder) {
    Function<ToLongFunction<DatasetSnapshot>, Supplier<Number>> ofLatest =
        figure -> () -> builder.latest().map(figure::applyAsLong).orElse(0L);
    meters.gauge(
        "dataset.version",
        "The latest version of the dataset",
        ofLatest.apply(DatasetSnapshot::getVersion));
    meters.gauge("dataset.rows", "The rows that it keeps", ofLatest.apply(DatasetFolder::rows));
    meters.total(
        "dataset.labels",
        "Labels that the dataset has read, in its whole life",
        ofLatest.apply(DatasetSnapshot::getLabelsRead));
    meters.total(
        "dataset.failed.writes", "Versions that the folder refused", builder::failedWrites);
    return builder;
  }

  public static TrainerService add(Meters meters, TrainerService trainer) {
    meters.gauge("training", "1 during a round of training", () -> trainer.isTraining() ? 1 : 0);
    meters.total("training.rounds", "Rounds of training that have ended", trainer::rounds);
    meters.total("training.failed.rounds", "Those that ended in an error", trainer::failedRounds);
    return trainer;
  }

  public static void add(Meters meters, Supplier<Number> samplesSent) {
    meters.total("samples.sent", "Samples handed to Kafka", samplesSent);
  }
}
