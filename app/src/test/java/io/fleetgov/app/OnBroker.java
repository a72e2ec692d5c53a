package io.fleetgov.app;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.fleetgov.avro.ModelRecord;
import io.fleetgov.avro.Release;
import io.fleetgov.avro.StageRules;
import io.fleetgov.avro.TelemetryFrame;
import io.fleetgov.core.AirPathPlant;
import io.fleetgov.core.Plant;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.Budget;
import io.fleetgov.core.internal.loop.Scenario;
import io.fleetgov.core.internal.profile.DemandProfile;
import io.fleetgov.core.internal.profile.LoadFollowing;
import io.fleetgov.core.internal.robust.StateEstimation;
import io.fleetgov.core.internal.tuning.Tuning;
import io.fleetgov.dataset.internal.DatasetBuilder;
import io.fleetgov.dataset.internal.DatasetFolder;
import io.fleetgov.dataset.internal.Retention;
import io.fleetgov.fleet.internal.evaluation.Sampling;
import io.fleetgov.fleet.internal.release.KeyFiles;
import io.fleetgov.fleet.internal.release.ModelCatalog;
import io.fleetgov.fleet.internal.release.ReleaseDraft;
import io.fleetgov.fleet.internal.release.Signer;
import io.fleetgov.fleet.internal.release.Trust;
import io.fleetgov.infra.internal.EmbeddedBroker;
import io.fleetgov.infra.internal.TopicLayout;
import io.fleetgov.kafka.internal.AdminCalls;
import io.fleetgov.kafka.internal.Cluster;
import io.fleetgov.kafka.internal.Service;
import io.fleetgov.kafka.internal.TopicReader;
import io.fleetgov.kafka.internal.release.ModelFeed;
import io.fleetgov.kafka.internal.release.ModelPublisher;
import io.fleetgov.producers.internal.fleet.FleetProfiles;
import io.fleetgov.producers.internal.fleet.SimulatedFleet;
import io.fleetgov.producers.internal.fleet.TelemetrySender;
import io.fleetgov.schemas.Topics;
import io.fleetgov.stream.internal.Backlog;
import io.fleetgov.stream.internal.GovernorSettings;
import io.fleetgov.stream.internal.StreamGovernor;
import io.fleetgov.trainer.internal.FactoryModel;
import io.fleetgov.trainer.internal.NetworkSearch;
import io.fleetgov.trainer.internal.Recipe;
import io.fleetgov.trainer.internal.Schedule;
import io.fleetgov.trainer.internal.TrainerService;
import io.fleetgov.trainer.internal.weka.Learner;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.common.config.ConfigResource;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The ground of the tests on a real broker: each gets its own, and a signing key. */
@Timeout(600)
abstract class OnBroker {
  static final Plant PLANT = new AirPathPlant();
  static final PlantSpec SPEC = PLANT.spec();
  static final StageRules QUICK_STAGES = new StageRules(5_000L, 2_000L, 0.0, 0.3, false);

  /**
   * The default search without its second seed and its costly learner, which DemoIT and the
   * trainer's tests run.
   */
  static final Recipe QUICK_RECIPE =
      new Recipe(
          new NetworkSearch(
              List.of(Learner.LEVENBERG_MARQUARDT), NetworkSearch.DEFAULT.shapes(), List.of(1)),
          Tuning.MBAR,
          0);

  private static final ModelRecord FACTORY = FactoryModel.train(PLANT).setVersion(0).build();

  @TempDir Path folder;
  Cluster cluster;
  Signer signer;
  Trust trust;
  DatasetFolder dataset;

  private final Deque<AutoCloseable> open = new ArrayDeque<>();
  private final List<Service> services = new CopyOnWriteArrayList<>();
  private EmbeddedBroker broker;

  @BeforeEach
  void startBrokerAndMakeKey() {
    startBroker(Ports.free());
    signer = new Signer(List.of(KeyFiles.create(folder.resolve("fleet.key"))));
    trust = Trust.in(signer.publicKeys());
    dataset = new DatasetFolder(folder.resolve("dataset"));
  }

  @AfterEach
  void stopEverything() throws Exception {
    while (!open.isEmpty()) {
      open.pop().close();
    }
    if (broker != null) {
      broker.close();
    }
  }

  void startBroker(int port) {
    broker =
        new EmbeddedBroker(folder.resolve("broker"), port, TopicLayout.DEFAULT, brokerSettings());
    cluster = broker.cluster();
  }

  Map<String, String> brokerSettings() {
    return Map.of();
  }

  /** Returns the port that it had. */
  int stopBroker() {
    broker.close();
    broker = null;
    return Integer.parseInt(cluster.bootstrapServers().replace("127.0.0.1:", ""));
  }

  static ModelRecord.Builder factoryModel() {
    return ModelRecord.newBuilder(FACTORY);
  }

  /** A network that says next to nothing, which does better than the factory's. */
  static ModelRecord.Builder quietModel() {
    return factoryModel().setStepOffsetA(0).setStepScaleA(1e-9).setMbar(List.of(0.0, 30.0, 0.0));
  }

  ModelPublisher publisher() {
    return opened(new ModelPublisher(cluster, SPEC, trust, signer));
  }

  Release publish(Consumer<ReleaseDraft> change) {
    try (ModelPublisher publisher = new ModelPublisher(cluster, SPEC, trust, signer)) {
      return publisher.publish(change).orElseThrow();
    }
  }

  Release deploy(ModelRecord.Builder model) {
    return publish(draft -> draft.deploy(model, "test"));
  }

  ModelCatalog catalog() {
    return ModelFeed.readOnce(cluster, SPEC, trust);
  }

  StreamGovernor governor(String stateFolder, int threads) {
    return governor(StateEstimation.direct(PLANT), stateFolder, threads);
  }

  StreamGovernor governor(StateEstimation estimation, String stateFolder, int threads) {
    return opened(
        new StreamGovernor(
            cluster,
            new GovernorSettings(estimation, Sampling.DEFAULT),
            trust,
            folder.resolve(stateFolder),
            threads));
  }

  DatasetBuilder builder() {
    return opened(
        new DatasetBuilder(
            cluster,
            SPEC,
            dataset,
            new Retention(1_000_000, Duration.ofDays(1)),
            Duration.ofSeconds(1)));
  }

  TrainerService trainer(Schedule schedule, StageRules rules) {
    return opened(
        new TrainerService(
            cluster,
            PLANT,
            publisher(),
            dataset,
            new TrainerService.Settings(schedule, QUICK_RECIPE, rules)));
  }

  /**
   * Simulated vehicles that take releases. A trip's split follows from its id, so ids are fixed.
   */
  final class Fleet {
    final ModelFeed models = opened(new ModelFeed(cluster, SPEC, trust));
    final TelemetrySender telemetry = opened(new TelemetrySender(cluster));
    final SimulatedFleet vehicles;
    int steps;

    Fleet(String driveId, List<DemandProfile> profiles) {
      this(StateEstimation.direct(PLANT), driveId, Scenario.ideal(profiles));
    }

    Fleet(StateEstimation estimation, String driveId, List<Scenario> scenarios) {
      vehicles =
          new SimulatedFleet(estimation, Budget.NONE, scenarios, driveId, 50, models, telemetry);
    }

    Fleet(int vehicles) {
      this("drive", FleetProfiles.generated(vehicles, 1, LoadFollowing.DEFAULT, SPEC.window()));
    }

    void drive(int count) {
      IntStream.range(0, count).forEach(step -> vehicles.step());
      steps += count;
      vehicles.flush();
    }

    /** Drives some steps between two looks at the condition. */
    void driveUntil(int stride, Callable<Boolean> condition) {
      until(
          () -> {
            drive(stride);
            return condition.call();
          });
    }

    void awaitDecisions() {
      telemetry.flush();
      until(() -> Backlog.frames(cluster) == 0);
    }
  }

  <T extends AutoCloseable> T opened(T resource) {
    open.push(resource);
    if (resource instanceof Service service) {
      services.add(service);
    }
    return resource;
  }

  void close(Service service) {
    open.remove(service);
    services.remove(service);
    service.close();
  }

  void until(Callable<Boolean> condition) {
    await()
        .atMost(Duration.ofMinutes(4))
        .pollInterval(Duration.ofMillis(250))
        .until(
            () -> {
              services.forEach(Service::checkHealth);
              return condition.call();
            });
  }

  <T> List<T> read(String topic, Function<byte[], T> decoder) {
    List<T> records = new ArrayList<>();
    try (TopicReader reader = new TopicReader(cluster, topic)) {
      reader.readToEnd(record -> records.add(decoder.apply(record.value())));
    }
    return records;
  }

  /** The last committed value of each key, which is what compaction would leave. */
  Map<String, byte[]> modelsTopic() {
    Map<String, byte[]> records = new HashMap<>();
    try (TopicReader reader = new TopicReader(cluster, Topics.MODELS)) {
      reader.readToEnd(record -> records.put(new String(record.key(), UTF_8), record.value()));
    }
    return records;
  }

  /** Starts a command against the broker, in a process of its own. */
  ServiceProcess launch(Object... args) {
    return opened(
        new ServiceProcess(
            folder, Map.of("FLEETGOV_BOOTSTRAP_SERVER", cluster.bootstrapServers()), args));
  }

  /** Returns once it is ready. */
  ServiceProcess launchGateway(List<Object> flags) {
    return launch(
            Stream.concat(Stream.of("gateway", "--metrics-port", 0), flags.stream()).toArray())
        .awaitReady();
  }

  void send(TelemetryFrame... frames) {
    try (TelemetrySender telemetry = new TelemetrySender(cluster)) {
      Arrays.stream(frames).forEach(telemetry);
      telemetry.flush();
    }
  }

  /** Runs a command against the broker, with JSON output. */
  Run run(Object... args) {
    return Run.of(
        Stream.concat(
                Arrays.stream(args),
                Stream.of("--bootstrap-server", cluster.bootstrapServers(), "--json"))
            .toArray());
  }

  /** The same, signing with the fleet's key. */
  Run signed(Object... args) {
    return run(
        Stream.concat(Arrays.stream(args), Stream.of("--signing-key", folder.resolve("fleet.key")))
            .toArray());
  }

  JsonNode report() throws IOException {
    return run("report", "--public-key", folder.resolve("fleet.pub")).json();
  }

  static List<Integer> counts(JsonNode json, String... names) {
    return Arrays.stream(names).map(name -> json.required(name).asInt()).toList();
  }

  static void assertRefused(Run run, String cause) {
    assertThat(run.err()).contains(cause);
    assertThat(run.status()).isEqualTo(2);
  }

  void configure(String topic, String key, String value) {
    try (Admin admin = cluster.newAdmin()) {
      ConfigResource resource = new ConfigResource(ConfigResource.Type.TOPIC, topic);
      AlterConfigOp set = new AlterConfigOp(new ConfigEntry(key, value), AlterConfigOp.OpType.SET);
      AdminCalls.await(admin.incrementalAlterConfigs(Map.of(resource, List.of(set))).all());
      until(
          () ->
              AdminCalls.await(admin.describeConfigs(List.of(resource)).all())
                  .get(resource)
                  .get(key)
                  .value()
                  .equals(value));
    }
  }

  /** Leaves the topics as the first release made them. */
  void removeSafeguards() {
    configure(Topics.TELEMETRY, "message.timestamp.type", "CreateTime");
    Stream.of(Topics.TELEMETRY, Topics.MODELS)
        .forEach(topic -> configure(topic, "max.decompressed.message.bytes", "2000000000"));
  }
}
