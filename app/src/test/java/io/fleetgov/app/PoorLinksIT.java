package io.fleetgov.app;

import static org.assertj.core.api.Assertions.assertThat;

import io.fleetgov.app.mqtt.Agent;
import io.fleetgov.app.mqtt.Decided;
import io.fleetgov.app.mqtt.Link;
import io.fleetgov.app.mqtt.Mosquitto;
import io.fleetgov.kafka.internal.Worker;
import io.fleetgov.schemas.Topics;
import io.fleetgov.schemas.Wire;
import io.fleetgov.stream.internal.Backlog;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** C agents behind a poor link, while all between them and Kafka dies again and again. */
@Timeout(3600)
class PoorLinksIT extends OnBroker {
  private static final int ROUNDS = GatewayLoadIT.LONG ? 10 : 2;
  private static final List<String> TRUCKS = List.of("truck-1", "truck-2", "truck-3");
  private static final String DROPPING = "Outgoing messages are being dropped for client gateway";

  private final Random random = new Random(1);
  private final List<Agent> agents = new ArrayList<>();
  private Path program;
  private Mosquitto mosquitto;
  private Link link;
  private ServiceProcess gateway;

  @BeforeEach
  void prepare() throws IOException {
    program = Agent.build(folder, folder.resolve("fleet.pub"));
    mosquitto = opened(new Mosquitto(folder, TRUCKS, "max_queued_messages 10"));
    link = opened(new Link(mosquitto.port));
    for (String truck : TRUCKS) {
      agents.add(opened(new Agent(program, folder, truck, mosquitto.flags(link.port()))));
    }
    startGateway();
    governor("state", 1);
  }

  @Test
  void everySpooledSampleIsDecidedOnce() throws Exception {
    for (Agent agent : agents) {
      agent.start("--speed", 4);
    }
    for (int round = 0; round < ROUNDS; round++) {
      awaitTraffic();
      killAnAgent();
      gateway.close();
      until(() -> mosquitto.log().contains(DROPPING));
      killAnAgent();
      startGateway();
      awaitTraffic();
      mosquitto.close();
      pause(2);
      mosquitto.start();
      awaitTraffic();
      // What is under way when a link goes silent is lost at the cut.
      link.set(Link.State.SILENT);
      pause(GatewayLoadIT.LONG ? 15 : 2);
      link.set(Link.State.CUT);
      killAnAgent();
      pause(2);
      link.set(Link.State.UP);
    }
    for (Agent agent : agents) {
      agent.switchOff();
      agent.start("--duration", 0);
    }
    for (Agent agent : agents) {
      assertThat(agent.awaitEnd())
          .containsEntry("samples_dropped", 0L)
          .containsEntry("frames_waiting", 0L);
    }

    Decided decided = decided();
    for (Agent agent : agents) {
      decided.requireAllSpooledBy(agent);
    }
    assertThat(read(Topics.DEAD_LETTERS, Wire.DEAD_LETTER::decode)).isEmpty();
    System.out.println("LINKS " + decided.figures().with("rounds", ROUNDS).toJson());
  }

  @Test
  void aVehicleKeepsItsNewestFramesAndItsReleaseWhileOffAndTakesARollbackOnConnecting()
      throws Exception {
    deploy(factoryModel());
    deploy(quietModel());
    Agent agent = agents.get(0);
    until(() -> gateway.metric("fleetgov_release") == 2);
    agent.start("--duration", 1).awaitEnd();

    link.set(Link.State.CUT);
    agent.start("--speed", 10, "--spool-mb", 0.1);
    until(() -> agent.log().contains("the spool is full"));
    Map<String, Long> offline = agent.switchOff();
    assertThat(offline).containsEntry("model", 2L).containsEntry("frames_waiting", 24L);

    signed("models", "rollback").json();
    until(() -> gateway.metric("fleetgov_release") == 3);
    link.set(Link.State.UP);
    // This ends as soon as its old frames are confirmed.
    Map<String, Long> back = agent.start("--duration", 0).awaitEnd();
    assertThat(agent.log()).contains("release 3 gives this vehicle model 1 (accepted)");

    int dropped = Math.toIntExact(back.get("samples_dropped"));
    BitSet newest = new BitSet();
    newest.set(dropped, Math.toIntExact(offline.get("samples_spooled")));
    assertThat(dropped).isPositive();
    assertThat(decided().drivesOf(agent).values()).hasSize(2).contains(newest);

    Agent certified =
        opened(new Agent(program, folder, "truck-9", mosquitto.certificateFlags("truck-9")));
    assertThat(certified.start("--duration", 1).awaitEnd())
        .containsEntry("samples_confirmed", 100L);
    Agent wary = agents.get(1).start("--mqtt-ca", mosquitto.certificate("stranger", List.of()));
    until(() -> wary.log().contains("cannot reach the broker"));
    assertThat(wary.log()).contains("certificate verify failed").doesNotContain("connected");
  }

  private void startGateway() {
    gateway = launchGateway(mosquitto.flags(mosquitto.port));
  }

  /** Until each agent has frames confirmed, so that the next fault meets some under way. */
  private void awaitTraffic() {
    until(() -> agents.stream().allMatch(agent -> agent.framesWaiting() < 16));
    pause(1);
  }

  private void killAnAgent() throws IOException {
    Agent agent = agents.get(random.nextInt(agents.size()));
    agent.requireAlive();
    agent.close();
    agent.start("--speed", 4);
  }

  private void pause(double aboutS) {
    Worker.pause(Duration.ofMillis((long) (1e3 * aboutS * random.nextDouble(0.5, 1.5))));
  }

  private Decided decided() {
    until(() -> Backlog.frames(cluster) == 0);
    return new Decided(cluster, TRUCKS::contains);
  }
}
