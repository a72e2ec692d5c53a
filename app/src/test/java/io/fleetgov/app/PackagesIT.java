package io.fleetgov.app;

import static org.assertj.core.api.Assertions.assertThat;

import io.fleetgov.app.ecu.Firmware;
import io.fleetgov.app.ecu.Rig;
import io.fleetgov.avro.TelemetryFrame;
import io.fleetgov.core.AirPathPlant;
import io.fleetgov.core.internal.loop.Scenario;
import io.fleetgov.core.internal.loop.SimulatedPlant;
import io.fleetgov.core.internal.profile.Profiles;
import io.fleetgov.fleet.internal.release.Ed25519;
import io.fleetgov.fleet.internal.release.Lineup;
import io.fleetgov.fleet.internal.release.NumberedModel;
import io.fleetgov.fleet.internal.release.ReleaseDraft;
import io.fleetgov.fleet.internal.release.ReleasePackage;
import io.fleetgov.fleet.internal.release.Signer;
import io.fleetgov.kafka.internal.Sender;
import io.fleetgov.kafka.internal.release.ModelPublisher;
import io.fleetgov.kafka.internal.release.PackageTopic;
import io.fleetgov.onboard.OnBoardClient;
import io.fleetgov.schemas.Topics;
import io.fleetgov.schemas.Wire;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Release packages on a real broker: for the emulated ECU, and for the Java client. */
class PackagesIT extends OnBroker {
  private static final String IN_CANARY = vehicleWhere(rank -> rank < 0.1);
  private static final String OUTSIDE_CANARY = vehicleWhere(rank -> rank > 0.9);

  @Test
  void anEmulatedEcuFollowsTheReleasesAndItsFramesAreDecided() throws Exception {
    Firmware firmware =
        Firmware.export(folder.resolve("ecu"), "--public-key", folder.resolve("fleet.pub"));
    List<String> sodium = firmware.crossSodium();
    assertRefused(
        run("models", "export", "--public-key", folder.resolve("fleet.pub"), "--out", "r.fgp"),
        "no trusted release");
    deploy(factoryModel());
    byte[] first = exported();
    signed("models", "submit", Firmware.TRAINED_MODEL).json();
    signed("models", "promote", "--force").json();
    byte[] canary = exported();
    signed("models", "rollback").json();
    byte[] rollback = exported();
    byte[] altered = rollback.clone();
    altered[altered.length / 2] ^= 1;
    Lineup later = Lineup.of(9, NumberedModel.baseline(SPEC));

    try (Rig ecu = firmware.onHostWithSodium()) {
      ecu.boot(OUTSIDE_CANARY);
      assertThat(ecu.offer(canary)).isEqualTo(new Rig.Running("accepted", 3, 1));
      ecu.wipeStorage();
      assertThat(ecu.boot(IN_CANARY)).isEqualTo(new Rig.Running("started", 0, 0));
      SimulatedPlant cell =
          new SimulatedPlant(PLANT, Scenario.ideal(Profiles.ofLevels(0.1, 150, 250)));
      Runnable drive =
          () ->
              IntStream.range(0, 70)
                  .forEach(
                      step ->
                          cell.apply(ecu.command(cell.measured(), cell.previous(), cell.demand())));
      assertThat(ecu.offer(first)).isEqualTo(new Rig.Running("accepted", 1, 1));
      drive.run();
      assertThat(ecu.offer(canary)).isEqualTo(new Rig.Running("accepted", 3, 2));
      drive.run();
      assertThat(ecu.offer(altered)).isEqualTo(new Rig.Running("altered", 3, 2));
      assertThat(ecu.offer(first)).isEqualTo(new Rig.Running("older", 3, 2));
      assertThat(
              ecu.offer(ReleasePackage.seal(later, SPEC, new Signer(List.of(Ed25519.newPair())))))
          .isEqualTo(new Rig.Running("unknown_key", 3, 2));
      assertThat(
              ecu.offer(
                  ReleasePackage.seal(
                      later, new AirPathPlant(Map.of("cells", 380.0)).spec(), signer)))
          .isEqualTo(new Rig.Running("wrong_plant", 3, 2));
      assertThat(ecu.offer(rollback)).isEqualTo(new Rig.Running("accepted", 4, 1));
      drive.run();
      List<byte[]> frames = ecu.frames(3_400);
      assertThat(ecu.boot(IN_CANARY)).isEqualTo(new Rig.Running("started", 4, 1));

      // The emulator must give these very answers, frames included.
      Rig.Cost offer =
          firmware.replayOnEmulator(ecu, sodium).stream()
              .filter(cost -> cost.question() == 'o')
              .max(Comparator.comparingLong(Rig.Cost::instructions))
              .orElseThrow();
      System.out.printf(
          "ECU: a package of %d bytes takes %d instructions and %d bytes of stack; with updates and frames, %s%n",
          canary.length, offer.instructions(), offer.stackBytes(), firmware.size(sodium));

      assertThat(frames.stream().map(Wire.TELEMETRY::decode).map(TelemetryFrame::getRelease))
          .containsExactly(1L, 1L, 3L, 3L, 4L, 4L);
      governor("state", 1);
      try (Sender sender = new Sender(cluster)) {
        frames.forEach(frame -> sender.send(Topics.TELEMETRY, IN_CANARY, frame));
        sender.flush();
      }
    }
    until(() -> report().get("samples_labelled").asInt() == 210);
    assertThat(read(Topics.DEAD_LETTERS, Wire.DEAD_LETTER::decode)).isEmpty();
  }

  @Test
  void theJavaClientSkipsTheHistoryUntilAReleaseHasNoPackage() throws Exception {
    deploy(factoryModel());
    // Only a client that reads the history meets this record.
    send(Topics.MODELS, "release/99", new byte[] {1});
    deploy(quietModel());
    try (OnBoardClient client = client()) {
      until(() -> client.modelVersion() == 2);
      signed("models", "rollback").json();
      until(() -> client.modelVersion() == 1);
      assertThat(client.recordsRefused()).isZero();
    }
    int port = stopBroker();
    try (OnBoardClient client = client()) {
      assertThat(List.of(client.release(), client.modelVersion())).containsExactly(3L, 1L);
      startBroker(port);
      deploy(quietModel());
      until(() -> client.release() == 4);
      assertThat(client.recordsRefused()).isZero();

      // As the first release's command would take a model back.
      ReleaseDraft draft = new ReleaseDraft(catalog(), SPEC);
      draft.rollBackTo(2, "test");
      send(Topics.MODELS, "release/5", signer.seal(draft.release().orElseThrow()));
      until(() -> client.release() == 5);
      assertThat(client.modelVersion()).isEqualTo(2);
      assertThat(client.recordsRefused()).isEqualTo(1);
    }

    assertRefused(
        run("models", "export", "--public-key", folder.resolve("fleet.pub"), "--out", "r.fgp"),
        "release 5 has no package");
    ModelPublisher trainer = publisher();
    trainer.read();
    trainer.repairPackage();
    until(
        () ->
            new PackageTopic(cluster, SPEC, trust).latest().orElseThrow().opened().release() == 5);
    Files.delete(folder.resolve("release.bin"));
    try (OnBoardClient client = client()) {
      until(() -> client.release() == 5);
      assertThat(client.recordsRefused()).isZero();
    }
  }

  @Test
  void aStaleOrDamagedPackageNeverChoosesTheJavaClientsModel() throws Exception {
    deploy(factoryModel());
    byte[] old = exported();
    deploy(quietModel());
    byte[] neverReleased =
        ReleasePackage.seal(Lineup.of(7, NumberedModel.baseline(SPEC)), SPEC, signer);
    for (byte[] last : List.of(old, neverReleased, Arrays.copyOf(old, 100))) {
      send(Topics.PACKAGES, "release", last);
      Files.deleteIfExists(folder.resolve("release.bin"));
      try (OnBoardClient client = client()) {
        until(() -> client.release() > 0);
        assertThat(List.of(client.release(), client.modelVersion())).containsExactly(2L, 2L);
      }
    }
  }

  private byte[] exported() throws IOException {
    Path file = folder.resolve("release.fgp");
    until(
        () ->
            run("models", "export", "--public-key", folder.resolve("fleet.pub"), "--out", file)
                    .status()
                == 0);
    return Files.readAllBytes(file);
  }

  private void send(String topic, String key, byte[] value) {
    try (Sender sender = new Sender(cluster)) {
      sender.send(topic, key, value);
      sender.flush();
    }
  }

  private OnBoardClient client() {
    return OnBoardClient.builder(PLANT, OUTSIDE_CANARY, folder.resolve("release.bin"))
        .kafka(Map.of("bootstrap.servers", cluster.bootstrapServers()))
        .publicKey(folder.resolve("fleet.pub"))
        .start();
  }

  private static String vehicleWhere(DoublePredicate rank) {
    return IntStream.iterate(0, i -> i + 1)
        .mapToObj(i -> "truck-" + i)
        .filter(id -> rank.test(Lineup.canaryRank(id)))
        .findFirst()
        .orElseThrow();
  }
}
