package io.fleetgov.app.faults;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.fleetgov.app.Ports;
import io.fleetgov.app.ServiceProcess;
import io.fleetgov.avro.TripState;
import io.fleetgov.core.internal.Text;
import io.fleetgov.infra.internal.EmbeddedBroker;
import io.fleetgov.kafka.internal.AdminCalls;
import io.fleetgov.kafka.internal.Sender;
import io.fleetgov.kafka.internal.TopicDefaults;
import io.fleetgov.schemas.Wire;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.UUID;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.protocol.ApiKeys;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/**
 * What a governor with much state reads back after a fault. The long form has a month's trips of
 * 1,000 vehicles, and prints its times beside those of stores that an abort wipes.
 */
class RecoveryIT {
  private static final String CHANGELOG = "fleetgov-governor-trips-changelog";

  /** A trip a minute, for eight hours a day. */
  private static final int TRIPS = FaultsIT.LONG ? 1_000 * 30 * 8 * 60 : 20_000;

  /** Longer than the producer waits, and then tries on as it closes. */
  private static final Duration OUTAGE = Duration.ofSeconds(8);

  @TempDir Path folder;
  private Relay relay;
  private EmbeddedBroker broker;
  private Probes probes;
  private ServiceProcess governor;

  @BeforeEach
  void start() throws Exception {
    int port = Ports.free();
    relay = new Relay(port);
    broker = relay.brokerBehind(folder, port);
    probes = new Probes(broker.cluster(), TopicDefaults.PARTITIONS, () -> governor.requireAlive());
    writeOldTrips();
  }

  @AfterEach
  void stop() throws IOException {
    if (governor != null) {
      governor.close();
    }
    probes.close();
    broker.close();
    relay.close();
  }

  @Test
  void neitherAnAbortNorACrashMakesItReadItsTripsAgain() throws Exception {
    assertThat(restoredBy("a start with no state", () -> startGovernor(Map.of()))).isEqualTo(TRIPS);

    assertThat(restoredBy("an abort", this::abort) - TRIPS).isLessThan(100);
    assertThat(restoredBy("a crash", () -> startGovernor(Map.of())))
        .isLessThan(FaultsIT.LONG ? TRIPS / 20 : TRIPS);

    probes.awaitAnswers();
    ServiceProcess.until("the last commit", () -> Audit.isQuiet(broker.cluster()));
    Audit audit = new Audit(broker.cluster());
    audit.requireEachSampleOnce(probes.samplesAcknowledged(), probes.badRecords());
    audit.requireStateOfEveryDecision();
  }

  @Test
  @EnabledIfSystemProperty(named = "fleetgov.faults.long", matches = "true")
  void storesThatAreNotTransactionalReadThemAll() throws Exception {
    Map<String, String> plain = Map.of("FLEETGOV_KAFKA_ENABLE_TRANSACTIONAL_STATESTORES", "false");
    restoredBy("a start with no state, plain stores", () -> startGovernor(plain));

    assertThat(restoredBy("an abort, plain stores", this::abort))
        .isGreaterThanOrEqualTo(2L * TRIPS);
  }

  /** The entries that the governor's process has restored, once it decides again. */
  private long restoredBy(String fault, Step step) throws Exception {
    long startNs = System.nanoTime();
    step.run();
    probes.awaitAnswers();
    long entries = (long) governor.metric("fleetgov_restored_entries_total");
    System.out.println(
        Text.format(
            "%s: at work after %.1f s, with %d entries restored so far",
            fault, (System.nanoTime() - startNs) / 1e9, entries));
    assertThat(relay.cancelCuts()).as("cuts that never came").isZero();
    return entries;
  }

  /** The commit of some probes is cut off. Later ones need a governor that has recovered. */
  private void abort() {
    relay.cutAt(ApiKeys.END_TXN, false, OUTAGE);
    probes.awaitAnswers();
  }

  /** Kills the one that runs, if one does. */
  private void startGovernor(Map<String, String> more) {
    if (governor != null) {
      governor.close();
    }
    Map<String, String> settings = new HashMap<>(more);
    settings.put("FLEETGOV_BOOTSTRAP_SERVER", broker.cluster().bootstrapServers());
    settings.put("FLEETGOV_KAFKA_PRODUCER_MAX_BLOCK_MS", "2000");
    settings.put("FLEETGOV_KAFKA_SESSION_TIMEOUT_MS", "4000");
    Object[] govern = {"govern", "--allow-unsigned", "--threads", 1, "--metrics-port", 0};
    governor =
        FaultsIT.LONG
            ? new ServiceProcess(ServiceProcess.ROOT.resolve("fleetgov"), folder, settings, govern)
            : new ServiceProcess(folder, settings, govern);
  }

  private void writeOldTrips() {
    try (Admin admin = broker.cluster().newAdmin()) {
      NewTopic changelog =
          new NewTopic(CHANGELOG, TopicDefaults.PARTITIONS, (short) 1)
              .configs(Map.of("cleanup.policy", "compact"));
      AdminCalls.await(admin.createTopics(List.of(changelog)).all());
    }
    Random ids = new Random(17);
    Instant now = Instant.now();
    TripState.Builder whole =
        TripState.newBuilder().setStarts(List.of(0L)).setEnds(List.of(6_000L));
    try (Sender sender = new Sender(broker.cluster())) {
      for (int trip = 0; trip < TRIPS; trip++) {
        int vehicle = 1_000 + trip % 1_000;
        Instant ended = now.minusSeconds(Duration.ofDays(29).toSeconds() * (TRIPS - trip) / TRIPS);
        sender.send(
            new ProducerRecord<>(
                CHANGELOG,
                vehicle % TopicDefaults.PARTITIONS,
                ("8:car-" + vehicle + ":" + new UUID(ids.nextLong(), ids.nextLong()))
                    .getBytes(UTF_8),
                Wire.TRIP_STATE.encode(whole.setUpdated(ended).build())));
      }
      sender.flush();
    }
  }
}
