package io.fleetgov.app.faults;

import static org.assertj.core.api.Assertions.assertThat;

import io.fleetgov.app.Ports;
import io.fleetgov.app.ServiceProcess;
import io.fleetgov.core.AirPathPlant;
import io.fleetgov.core.internal.robust.Feedback;
import io.fleetgov.infra.internal.EmbeddedBroker;
import io.fleetgov.infra.internal.TopicLayout;
import io.fleetgov.schemas.internal.kafka.Cluster;
import io.fleetgov.schemas.internal.kafka.TopicDefaults;
import io.fleetgov.schemas.internal.signing.Trust;
import io.fleetgov.stream.internal.Governing;
import io.fleetgov.stream.internal.Sampling;
import io.fleetgov.stream.internal.StreamGovernor;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.apache.kafka.common.protocol.ApiKeys;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** An outage that begins at each step of a transaction, which a kill hits only by chance. */
class OutageIT {
  private static final int PARTITIONS = TopicDefaults.PARTITIONS;

  /** Longer than a call of the producer, a transaction and a membership of the group may last. */
  private static final Duration OUTAGE = Duration.ofSeconds(8);

  private static final Map<String, Object> SHORT_TIMEOUTS =
      Map.of(
          "producer.max.block.ms", 2_000,
          "transaction.timeout.ms", 6_000,
          "session.timeout.ms", 4_000);

  @TempDir Path folder;

  @ParameterizedTest(name = "at {0}, delivered: {1}")
  @CsvSource({"PRODUCE, true", "TXN_OFFSET_COMMIT, true", "END_TXN, false", "END_TXN, true"})
  void aGovernorKeepsItsState(ApiKeys request, boolean delivered) throws Exception {
    int port = Ports.free(1).get(0);
    try (Relay relay = new Relay(port);
        EmbeddedBroker broker = brokerBehind(relay, port);
        StreamGovernor governor = governor(broker.cluster());
        Probes probes = new Probes(broker.cluster(), PARTITIONS)) {
      probes.awaitAnswers();

      relay.cutAt(request, delivered, OUTAGE);
      probes.awaitAnswers();
      assertThat(relay.isCutStillToCome()).isFalse();
      probes.awaitAnswers();

      ServiceProcess.until("the last commit", () -> Audit.isQuiet(broker.cluster()));
      governor.checkHealth();
      Audit audit = new Audit(broker.cluster());
      audit.requireEachSampleOnce(probes.samplesAcknowledged(), probes.badRecords());
      audit.requireStateOfEveryDecision();
    }
  }

  private EmbeddedBroker brokerBehind(Relay relay, int port) {
    return new EmbeddedBroker(
        folder.resolve("broker"),
        port,
        TopicLayout.DEFAULT,
        Map.of(
            "advertised.listeners", "PLAINTEXT://127.0.0.1:" + relay.port(),
            "group.min.session.timeout.ms", "1000",
            "transaction.abort.timed.out.transaction.cleanup.interval.ms", "500"));
  }

  private StreamGovernor governor(Cluster cluster) {
    return new StreamGovernor(
        new Cluster(cluster.settings(SHORT_TIMEOUTS, Map.of())),
        new Governing(Feedback.direct(new AirPathPlant()), new Sampling(1, 0)),
        Trust.ANYONE,
        folder.resolve("state"),
        1);
  }
}
