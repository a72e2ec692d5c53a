package io.fleetgov.app.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.fleetgov.app.Run;
import io.fleetgov.app.ServiceProcess;
import io.fleetgov.app.internal.report.Figures;
import io.fleetgov.avro.Release;
import io.fleetgov.core.AirPathPlant;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.Text;
import io.fleetgov.dataset.internal.DatasetFolder;
import io.fleetgov.dataset.internal.Retention;
import io.fleetgov.fleet.internal.release.KeyFiles;
import io.fleetgov.fleet.internal.release.ModelCatalog;
import io.fleetgov.fleet.internal.release.Trust;
import io.fleetgov.infra.internal.TopicLayout;
import io.fleetgov.kafka.internal.AdminCalls;
import io.fleetgov.kafka.internal.Cluster;
import io.fleetgov.kafka.internal.TopicDefaults;
import io.fleetgov.kafka.internal.TopicReader;
import io.fleetgov.kafka.internal.Worker;
import io.fleetgov.kafka.internal.release.ModelFeed;
import io.fleetgov.schemas.Topics;
import io.fleetgov.schemas.internal.files.Folders;
import io.fleetgov.schemas.internal.format.JsonFiles;
import io.fleetgov.stream.internal.Backlog;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;

/**
 * Kills services, brokers and vehicles while a fleet drives, and then audits what they have left.
 * {@code mvn verify -Pfaults} runs the long form. The figures go to app/target/faults.json, and no
 * time among them is held to a limit.
 */
class FaultsIT {
  static final boolean LONG = Boolean.getBoolean("fleetgov.faults.long");
  private static final PlantSpec SPEC = new AirPathPlant().spec();
  private static final List<String> GOVERNORS = List.of("govern-a", "govern-b");

  /** After each fault has had its turn, random ones go on up to this many kills in all. */
  private static final int KILLS =
      Integer.parseInt(System.getProperty("fleetgov.faults.kills", LONG ? "40" : "0"));

  /** The short form waits less for the dead, and trains less. The long one has the defaults. */
  private static final List<String> SHORT_SETTINGS =
      List.of(
          "session.timeout.ms=6000",
          "transaction.timeout.ms=20000",
          "producer.max.block.ms=20000",
          "fleetgov.learners=lm",
          "fleetgov.hidden-units=6",
          "fleetgov.seeds=1",
          "fleetgov.partitions=4");

  private static final Retention RETENTION =
      LONG ? Retention.DEFAULT : new Retention(5_000, Retention.DEFAULT.halfLife());

  /** Longer than a commit or a transaction may take, and in the long form than a send may. */
  private static final Duration OUTAGE = Duration.ofSeconds(LONG ? 150 : 30);

  @TempDir(cleanup = CleanupMode.ON_SUCCESS)
  Path folder;

  private final Figures figures = new Figures().with("form", LONG ? "long" : "short");
  private final Map<String, List<Long>> recoveriesMs = new LinkedHashMap<>();
  private ThreeBrokers brokers;
  private Deployment services;
  private Killer killer;

  /** Null in the short form on a machine that lacks Mosquitto or what builds the agent. */
  private MqttVehicles mqtt;

  private Probes probes;
  private Cluster cluster;
  private DatasetFolder dataset;
  private long samplesOfFleets;

  @BeforeEach
  void start() throws Exception {
    brokers =
        new ThreeBrokers(
            folder,
            LONG
                ? Map.of()
                : Map.of("transaction.abort.timed.out.transaction.cleanup.interval.ms", "1000"));
    brokers.startAll();
    cluster = brokers.cluster();
    dataset = new DatasetFolder(folder.resolve("fleetgov-data/dataset"));
    KeyFiles.create(folder.resolve("fleet.key"));
    List<String> settings = new ArrayList<>(LONG ? List.of() : SHORT_SETTINGS);
    Collections.addAll(
        settings,
        "bootstrap.servers=" + cluster.bootstrapServers(),
        "fleetgov.public-key=fleet.pub",
        "fleetgov.signing-key=fleet.key",
        "fleetgov.metrics-port=0",
        "fleetgov.port=0",
        "fleetgov.threads=1",
        "fleetgov.interval=3",
        "fleetgov.max-rows=" + RETENTION.maxRows(),
        "fleetgov.shadow-samples=2000",
        "fleetgov.canary-samples=500",
        "fleetgov.canary-share=0.3",
        "fleetgov.stage-time=2",
        "fleetgov.new-rows=" + (LONG ? 200_000 : 40_000),
        "fleetgov.period=60");
    try {
      mqtt = new MqttVehicles(folder, LONG ? 3 : 2);
      settings.addAll(mqtt.gatewaySettings());
    } catch (org.opentest4j.TestAbortedException lacking) {
      assertThat(LONG || KILLS > 0)
          .as("this form cannot run with " + lacking.getMessage())
          .isFalse();
      System.out.println("the fault run has no gateway: " + lacking.getMessage());
    }
    services = new Deployment(folder, settings);
    killer = new Killer(services, brokers, mqtt);
    // All at once, on a cluster with no topics.
    Stream.concat(GOVERNORS.stream(), Stream.of("collect", "train", "dashboard"))
        .forEach(services::start);
    if (mqtt != null) {
      services.start("gateway");
    }
    services.awaitReady();
    probes =
        new Probes(cluster, LONG ? TopicDefaults.CLUSTER_PARTITIONS : 4, services::requireAlive);
  }

  @AfterEach
  void stop() throws Exception {
    for (AutoCloseable open : new AutoCloseable[] {probes, mqtt, services, brokers}) {
      if (open != null) {
        open.close();
      }
    }
    Figures recoveries = new Figures();
    recoveriesMs.forEach(recoveries::withValues);
    Files.writeString(
        ServiceProcess.ROOT.resolve("app/target/faults.json"),
        JsonFiles.pretty(figures.with("recovery_ms", recoveries).toJson()));
  }

  @Test
  void nothingIsLostOrDoubled() throws Exception {
    requireThreeCopies();
    services.start("fleet", "--vehicles", LONG ? 20 : 12, "--json").awaitReady();
    if (mqtt != null) {
      mqtt.setOff(trust());
    }
    probes.awaitAnswers();
    disturb();
    loseTheCluster();
    while (killer.kills() < KILLS) {
      List<String> victims = killer.pickAtRandom();
      System.out.println("after " + killer.kills() + " kills: " + victims);
      fault("kill several at random", () -> killer.crash(victims));
    }
    figures.with("kills", killer.figures());
    ServiceProcess.until(
        "a model that has passed its stages", () -> catalog().lineup().inService().version() > 0);
    count(services.stop("fleet"));
    if (mqtt != null) {
      mqtt.park();
    }
    List<Figures> memory = List.of();
    if (LONG) {
      drainBacklog();
      memory = soak();
      awaitQuiet();
      requireOneRelease();
    } else {
      // This stops the trainer, whose rounds would double the backlog's time.
      requireOneRelease();
      drainBacklog();
    }
    awaitCollected();
    for (String name : services.all().keySet()) {
      services.stop(name);
    }
    audit();
    memory.forEach(Soak::requireFlat);
  }

  private void disturb() throws Exception {
    awaitOpenTransaction();
    fault("kill a governor in a transaction", () -> crash("govern-a"));
    fault(
        "kill the dataset builder",
        () -> {
          crash("collect");
          awaitNewVersion();
        });
    fault("kill the trainer", () -> crash("train"));
    if (mqtt != null) {
      fault(
          "kill the gateway, Mosquitto and an agent",
          () -> crash("gateway", Killer.MOSQUITTO, Killer.AGENT));
    }
    fault(
        "add a governor",
        () -> {
          ServiceProcess added = services.start("govern-c");
          ServiceProcess.until(
              "partitions for the new governor",
              () -> added.isReady() && added.metric("fleetgov_partitions") > 0);
        });
    fault("remove a governor", () -> services.stop("govern-c"));
    awaitOpenTransaction();
    fault(
        "kill a governor in a transaction, and wipe its state",
        () -> {
          services.kill("govern-a");
          killer.count("govern-a", 1);
          Folders.deleteQuietly(folder.resolve("govern-a"));
          assertThat(folder.resolve("govern-a")).doesNotExist();
          services.start("govern-a");
        });
    if (LONG) {
      fault("stop a broker", () -> brokers.stop(1));
      brokers.start(1);
      brokers.awaitInSync();
    }
    fault("kill a broker", () -> brokers.kill(0));
    killer.count(Killer.BROKER, 1);
    fault(
        "kill every service while a broker is down",
        () ->
            killer.crash(
                services.all().keySet().stream().filter(name -> !name.equals("fleet")).toList()));
    brokers.start(0);
    brokers.awaitInSync();
    fillTheDisk();
  }

  /**
   * The time runs until every service is ready, every partition's new decisions can be read, and
   * the agents have caught up.
   */
  private void fault(String name, Step step) throws Exception {
    long startNs = System.nanoTime();
    step.run();
    probes.awaitAnswers();
    services.awaitReady();
    if (mqtt != null) {
      mqtt.awaitCaughtUp();
    }
    long tookMs = (System.nanoTime() - startNs) / 1_000_000;
    recoveriesMs.computeIfAbsent(name, fresh -> new ArrayList<>()).add(tookMs);
    System.out.println(Text.format("%s: at work again after %.1f s", name, tookMs / 1e3));
  }

  /** A transaction begins with its first write, and only govern-a's last this long. */
  private void awaitOpenTransaction() {
    var open =
        new org.apache.kafka.clients.admin.ListTransactionsOptions()
            .filterStates(List.of(org.apache.kafka.clients.admin.TransactionState.ONGOING))
            .filterOnDuration(700);
    try (Admin admin = cluster.newAdmin()) {
      ServiceProcess.until(
          "an open transaction",
          () -> !AdminCalls.await(admin.listTransactions(open).all()).isEmpty());
    }
  }

  private void crash(String... names) throws IOException {
    killer.crash(List.of(names));
  }

  private void awaitNewVersion() throws Exception {
    ServiceProcess collect = services.get("collect").awaitReady();
    long before = latestVersion();
    ServiceProcess.until(
        "a new version", () -> collect.metric("fleetgov_dataset_version") > before);
  }

  /** The next version's file is a device that is always full, which holds even for root. */
  private void fillTheDisk() throws Exception {
    ServiceProcess collect = services.get("collect");
    double failedBefore = collect.metric("fleetgov_dataset_failed_writes_total");
    Set<Path> links = new HashSet<>();
    ServiceProcess.until(
        "writes that fail",
        () -> {
          Path next =
              dataset.root().resolve(Text.format("segments/%08d.avro", latestVersion() + 1));
          try {
            links.add(Files.createSymbolicLink(next, Path.of("/dev/full")));
          } catch (java.nio.file.FileAlreadyExistsException inPlaceOrJustWritten) {
            // The next look tells.
          }
          return collect.metric("fleetgov_dataset_failed_writes_total") >= failedBefore + 2;
        });
    assertThat(collect.isReady()).isFalse();
    assertThat(collect.ask("health/live").statusCode()).isEqualTo(200);
    assertThat(collect.log()).contains("ERROR cannot write to");
    fault(
        "the dataset's disk has room again",
        () -> {
          for (Path link : links) {
            if (Files.isSymbolicLink(link)) {
              Files.delete(link);
            }
          }
          awaitNewVersion();
        });
  }

  private void loseTheCluster() throws Exception {
    awaitOpenTransaction();
    brokers.close();
    killer.count(Killer.BROKER, ThreeBrokers.COUNT);
    Worker.pause(OUTAGE);
    for (ServiceProcess service : services.all().values()) {
      assertThat(service.ask("health/live").statusCode()).isEqualTo(200);
      assertThat(service.isReady()).isFalse();
    }
    fault(
        "all brokers come back after " + OUTAGE.toSeconds() + " s",
        () -> {
          brokers.startAll();
          awaitNewVersion();
        });
  }

  /** Governors that start cold meet all that a fleet has sent while none ran. */
  private void drainBacklog() throws Exception {
    awaitQuiet();
    for (String name : GOVERNORS) {
      services.stop(name);
    }
    services.start(
        "fleet",
        "--vehicles",
        LONG ? 500 : 100,
        "--duration",
        LONG ? 60 : 20,
        "--speed",
        0,
        "--json");
    long samples = count(services.awaitEnd("fleet"));
    List<Long> offsets;
    try (TopicReader decisions = new TopicReader(cluster, Topics.DECISIONS)) {
      decisions.seekToEnd();
      offsets = decisions.positions();
    }
    long frames = Backlog.frames(cluster);
    long startNs = System.nanoTime();
    GOVERNORS.forEach(services::start);
    awaitQuiet();
    double tookS = (System.nanoTime() - startNs) / 1e9;
    long rebalances = 0;
    for (String name : GOVERNORS) {
      rebalances =
          Math.max(rebalances, (long) services.get(name).metric("fleetgov_rebalances_total"));
    }
    long aborted = Audit.abortedRecords(cluster, Topics.DECISIONS, offsets);
    figures.with(
        "backlog",
        new Figures()
            .with("samples", samples)
            .with("frames", frames)
            .with("drained_s", tookS)
            .with("most_rebalances", rebalances)
            .with("aborted_records", aborted));

    assertThat(50 * frames).isGreaterThanOrEqualTo(samples);
    assertThat(aborted).as("records of aborted transactions").isZero();
    // Its own start, and two steps each for handing partitions to the other and for evening them
    // out.
    assertThat(rebalances).isBetween(1L, 5L);
  }

  private List<Figures> soak() throws Exception {
    Map<String, ServiceProcess> watched = services.all();
    services.start("fleet", "--vehicles", 50, "--json").awaitReady();
    mqtt.setOff(trust());
    List<Figures> memory = Soak.watch(watched, Duration.ofMinutes(10));
    mqtt.park();
    figures.with("soak_samples", count(services.stop("fleet"))).withRows("soak", memory);
    return memory;
  }

  private void requireThreeCopies() {
    try (Admin admin = cluster.newAdmin()) {
      Set<String> topics = AdminCalls.await(admin.listTopics().names());
      assertThat(topics)
          .containsAll(TopicLayout.NAMES)
          .anyMatch(name -> name.endsWith("-changelog"))
          .allMatch(
              name -> AdminCalls.describe(admin, name).partitions().get(0).replicas().size() == 3);
    }
  }

  private void requireOneRelease() throws Exception {
    services.stop("train");
    long release = catalog().lineup().release();
    for (String name : GOVERNORS) {
      ServiceProcess.until(
          name + " on release " + release,
          () -> services.get(name).metric("fleetgov_release") == (double) release);
    }
    assertThat(catalog().refusedRecords()).isZero();
    assertThat(catalog().releases())
        .map(Release::getNumber)
        .isEqualTo(LongStream.rangeClosed(1, release).boxed().toList());
    figures.with("release", release);
  }

  private void awaitCollected() {
    try (TopicReader labels = new TopicReader(cluster, Topics.LABELS)) {
      List<Long> ends = new ArrayList<>(Collections.nCopies(labels.ends().size(), 0L));
      labels.readToEnd(record -> ends.set(record.partition(), record.offset() + 1));
      ServiceProcess.until(
          "the last labels in the dataset",
          () -> TopicReader.covers(dataset.latest().orElseThrow().getNextOffsets(), ends));
    }
  }

  private void audit() throws IOException {
    Audit audit = new Audit(cluster);
    audit.requireEachSampleOnce(
        samplesOfFleets + probes.samplesAcknowledged(), probes.badRecords());
    if (mqtt != null) {
      figures.withAll(mqtt.audit(cluster));
    }
    audit.requireStateOfEveryDecision();
    audit.requireSummariesOfEveryDecision(trust());
    audit.requireDatasetOfOnePass(dataset, RETENTION, folder.resolve("one pass"));
    audit.requireLabelsOfAnUndisturbedRun(folder.resolve("undisturbed"));
    long aborted =
        Audit.abortedRecords(
            cluster, Topics.DECISIONS, Collections.nCopies(TopicDefaults.CLUSTER_PARTITIONS, 0L));
    figures.withAll(audit.figures()).with("aborted_records", aborted);
    assertThat(aborted).as("decisions that a fault has undone").isPositive();
  }

  private void awaitQuiet() {
    await()
        .atMost(Duration.ofMinutes(20))
        .pollInterval(Duration.ofSeconds(1))
        .until(
            () -> {
              services.requireAlive();
              return Audit.isQuiet(cluster);
            });
  }

  private long count(Run fleet) throws IOException {
    long samples = fleet.json().required("samples_sent").asLong();
    samplesOfFleets += samples;
    return samples;
  }

  private long latestVersion() {
    return dataset.versions().stream().max(Long::compare).orElse(0L);
  }

  private ModelCatalog catalog() {
    return ModelFeed.readOnce(cluster, SPEC, trust());
  }

  private Trust trust() {
    return Trust.in(List.of(KeyFiles.readPublic(folder.resolve("fleet.pub"))));
  }
}
