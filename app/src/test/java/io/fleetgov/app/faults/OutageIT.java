package io.fleetgov.app.faults;

import static org.assertj.core.api.Assertions.assertThat;

import io.fleetgov.app.Ports;
import io.fleetgov.app.ServiceProcess;
import io.fleetgov.core.AirPathPlant;
import io.fleetgov.core.internal.robust.StateEstimation;
import io.fleetgov.fleet.internal.evaluation.Sampling;
import io.fleetgov.fleet.internal.release.Trust;
import io.fleetgov.infra.internal.EmbeddedBroker;
import io.fleetgov.kafka.internal.Cluster;
import io.fleetgov.kafka.internal.TopicDefaults;
import io.fleetgov.stream.internal.GovernorSettings;
import io.fleetgov.stream.internal.StreamGovernor;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.apache.kafka.common.protocol.ApiKeys;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** An outage that begins at each step of a transaction, which a kill hits only by chance. */
class OutageIT {

  /** Longer than a transaction, or a membership of the group, may last here. */
  private static final Duration OUTAGE = Duration.ofSeconds(8);

  private static final List<ApiKeys> OF_A_TRANSACTION =
      List.of(ApiKeys.PRODUCE, ApiKeys.TXN_OFFSET_COMMIT, ApiKeys.END_TXN);
  private static final List<ApiKeys> OF_A_RECOVERY =
      List.of(
          ApiKeys.JOIN_GROUP,
          ApiKeys.SYNC_GROUP,
          ApiKeys.INIT_PRODUCER_ID,
          ApiKeys.LIST_OFFSETS,
          ApiKeys.OFFSET_FETCH);

  @TempDir Path folder;

  private final List<StreamGovernor> governors = new ArrayList<>();
  private Relay relay;
  private EmbeddedBroker broker;
  private Probes probes;

  @BeforeEach
  void start() throws IOException {
    int port = Ports.free();
    relay = new Relay(port);
    broker = relay.brokerBehind(folder, port);
    probes =
        new Probes(
            broker.cluster(),
            TopicDefaults.PARTITIONS,
            () -> governors.forEach(StreamGovernor::checkHealth));
  }

  @AfterEach
  void stop() throws IOException {
    governors.forEach(StreamGovernor::close);
    probes.close();
    broker.close();
    relay.close();
  }

  /** The producer gives up either before the broker does, or not at all. */
  @ParameterizedTest(name = "at {0}, delivered: {1}, the producer waits {2} ms")
  @CsvSource({
    "PRODUCE, true, 2000",
    "TXN_OFFSET_COMMIT, true, 2000",
    "TXN_OFFSET_COMMIT, false, 30000",
    "END_TXN, true, 2000",
    "END_TXN, false, 2000",
    "END_TXN, false, 30000"
  })
  void aGovernorKeepsItsState(ApiKeys request, boolean delivered, int maxBlockMs) {
    startGovernor(1, maxBlockMs);
    probes.awaitAnswers();

    relay.cutAt(request, delivered, OUTAGE);
    probes.awaitAnswers();

    assertThat(relay.cancelCuts()).as("cuts that never came").isZero();
    audit();
  }

  @Test
  @EnabledIfSystemProperty(named = "fleetgov.faults.long", matches = "true")
  void governorsKeepTheirStateWhenOneOutageFollowsAnother() {
    startGovernor(1, 30_000);
    startGovernor(2, 2_000);
    probes.awaitAnswers();

    Random random = new Random(Long.getLong("fleetgov.faults.seed", 7));
    int cuts = 0;
    for (int round = 0; round < 20; round++) {
      for (List<ApiKeys> requests : List.of(OF_A_TRANSACTION, OF_A_RECOVERY)) {
        relay.cutAt(
            requests.get(random.nextInt(requests.size())),
            random.nextBoolean(),
            Duration.ofMillis(random.nextLong(500, 10_000)));
      }
      probes.awaitAnswers();
      cuts += 2 - relay.cancelCuts();
    }

    System.out.println(cuts + " outages");
    assertThat(cuts).as("outages, some of them in a recovery").isGreaterThan(20);
    audit();
  }

  private void audit() {
    probes.awaitAnswers();
    ServiceProcess.until("the last commit", () -> Audit.isQuiet(broker.cluster()));
    Audit audit = new Audit(broker.cluster());
    audit.requireEachSampleOnce(probes.samplesAcknowledged(), probes.badRecords());
    audit.requireStateOfEveryDecision();
    audit.requireSummariesOfEveryDecision(Trust.ANYONE);
  }

  private void startGovernor(int threads, int maxBlockMs) {
    Map<String, Object> timeouts =
        Map.of(
            "producer.max.block.ms", maxBlockMs,
            "transaction.timeout.ms", 6_000,
            "session.timeout.ms", 4_000);
    governors.add(
        new StreamGovernor(
            new Cluster(broker.cluster().settings(timeouts, Map.of())),
            new GovernorSettings(StateEstimation.direct(new AirPathPlant()), new Sampling(1, 0)),
            Trust.ANYONE,
            folder.resolve("state-" + governors.size()),
            threads));
  }
}
