package io.fleetgov.app;

import static org.assertj.core.api.Assertions.assertThat;

import io.fleetgov.avro.Candidate;
import io.fleetgov.avro.Release;
import io.fleetgov.avro.SignedRelease;
import io.fleetgov.avro.Stage;
import io.fleetgov.core.internal.Sha256;
import io.fleetgov.fleet.internal.evaluation.DecisionRecords;
import io.fleetgov.fleet.internal.release.Ed25519;
import io.fleetgov.fleet.internal.release.KeyFiles;
import io.fleetgov.fleet.internal.release.Releases;
import io.fleetgov.fleet.internal.release.Signer;
import io.fleetgov.fleet.internal.release.Trust;
import io.fleetgov.kafka.internal.Sender;
import io.fleetgov.kafka.internal.release.ModelFeed;
import io.fleetgov.schemas.Topics;
import io.fleetgov.schemas.Wire;
import io.fleetgov.stream.internal.StreamGovernor;
import io.fleetgov.trainer.internal.Schedule;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/** Who may put a model in service, on a real broker. */
class SignedReleasesIT extends OnBroker {
  @Test
  void eachBadReleaseIsRefusedAndCountedAndALateGovernorGetsTheRightOne() throws IOException {
    Release first = deploy(factoryModel());
    deploy(quietModel());
    Map<String, byte[]> genuine = modelsTopic();
    StreamGovernor early = governor("early", 1);
    Fleet fleet = new Fleet(4);

    // Each would take the fleet back to model 1, or on to a model 3.
    Function<Long, Release.Builder> back = number -> Release.newBuilder(first).setNumber(number);
    SignedRelease altered = Wire.SIGNED_RELEASE.decode(genuine.get("release/1"));
    altered.setRelease(ByteBuffer.wrap(Wire.RELEASE.encode(back.apply(5L).build())));
    byte[] signedModel = Wire.MODEL.encode(factoryModel().setVersion(3).build());
    Sender sender = opened(new Sender(cluster));
    BiConsumer<String, byte[]> send = (key, value) -> sender.send(Topics.MODELS, key, value);
    send.accept("release/3", Signer.NONE.seal(back.apply(3L).build()));
    send.accept("release/4", new Signer(List.of(Ed25519.newPair())).seal(back.apply(4L).build()));
    send.accept("release/5", Wire.SIGNED_RELEASE.encode(altered));
    send.accept(
        "model/3", Wire.MODEL.encode(factoryModel().setVersion(3).setStepOffsetA(9).build()));
    send.accept(
        "release/6",
        signer.seal(
            back.apply(6L).setModelVersion(3).setModelSha256(Sha256.of(signedModel)).build()));
    send.accept("release/1", genuine.get("release/1"));
    send.accept("release/7", genuine.get("release/1"));
    send.accept("release/8", signer.seal(back.apply(8L).setPlantHash("another").build()));
    until(() -> fleet.models.refusedRecords() == 7);

    fleet.driveUntil(5, () -> report().get("governor_records_refused").asInt() == 7);
    assertThat(read(Topics.DECISIONS, Wire.DECISION::decode))
        .allMatch(
            frame ->
                frame.getModelVersion() == 2
                    && frame.getRelease() == 2
                    && frame.getVehicleRelease() == 2);
    assertThat(report().get("refusals"))
        .map(row -> row.get("reason").asText() + " " + row.get("records"))
        .containsExactly("unsigned 1", "unknown_key 1", "altered 2", "replayed 2", "wrong_plant 1");

    // Releases go on past the numbers that were misused, while no governor runs.
    fleet.awaitDecisions();
    close(early);
    int before = read(Topics.DECISIONS, Wire.DECISION::decode).size();
    publish(draft -> draft.rollBackTo(1, "test"));
    publish(draft -> draft.enter(quietModel(), Stage.SHADOW, "test"));
    fleet.drive(20);
    governor("late", 1);
    until(() -> read(Topics.DECISIONS, Wire.DECISION::decode).size() >= before + 4);

    assertThat(read(Topics.DECISIONS, Wire.DECISION::decode))
        .filteredOn(frame -> frame.getRelease() != 2)
        .hasSizeGreaterThanOrEqualTo(4)
        .allSatisfy(
            frame -> {
              assertThat(List.of(frame.getRelease(), frame.getModelVersion()))
                  .containsExactly(10L, 1L);
              assertThat(DecisionRecords.model(frame, 4)).isPresent();
            });
  }

  @Test
  void writersThatRaceNeverShareANumberOrLoseAChange() throws Exception {
    ExecutorService threads = Executors.newFixedThreadPool(2);
    Callable<List<Long>> writer =
        () -> IntStream.range(0, 5).mapToObj(each -> deploy(quietModel()).getNumber()).toList();
    List<Long> numbers = new ArrayList<>();
    try {
      for (Future<List<Long>> result : threads.invokeAll(List.of(writer, writer))) {
        numbers.addAll(result.get());
      }
    } finally {
      threads.shutdown();
    }
    assertThat(numbers)
        .containsExactlyInAnyOrderElementsOf(LongStream.rangeClosed(1, 10).boxed().toList());

    // The worst case: a rival publishes after this writer has read the topic and chosen its number.
    List<Long> builtOn = new ArrayList<>();
    Release second =
        publish(
            draft -> {
              builtOn.add(draft.standing().getNumber());
              if (builtOn.size() == 1) {
                publish(rival -> rival.enter(quietModel(), Stage.SHADOW, "rival"));
              }
              draft.enter(factoryModel(), Stage.SHADOW, "slow");
            });

    assertThat(builtOn).containsExactly(10L, 11L);
    assertThat(second.getCandidates()).extracting(Candidate::getVersion).containsExactly(11L, 12L);
    assertThat(read(Topics.MODELS, value -> value)).hasSize(2 * 12);
    assertThat(catalog().refusedRecords()).isZero();
  }

  @Test
  void aKeyIsRotatedWithNoGovernorLeftBehind() throws IOException {
    deploy(factoryModel());
    deploy(quietModel());
    ModelFeed oldOnly = opened(new ModelFeed(cluster, SPEC, trust));
    Path newKey = folder.resolve("next.key");
    Run.of("models", "keygen", "--out", newKey, "--json").json();
    Signer next = new Signer(List.of(KeyFiles.readPrivate(newKey)));
    Trust newOnly = Trust.in(next.publicKeys());
    assertRefused(
        run("train", "--signing-key", newKey, "--data-dir", folder),
        "none that is signed by a key given here");
    assertRefused(run("models", "rollback", "--allow-unsigned"), "give --signing-key");

    assertRefused(
        run("models", "rollback", "--to", 0, "--signing-key", newKey), "none that is signed");
    assertRefused(
        run(
            "models",
            "rollback",
            "--signing-key",
            newKey,
            "--public-key",
            folder.resolve("fleet.pub")),
        "not signed by this key");

    Signer old = signer;
    signer = new Signer(List.of(old.keys().get(0), next.keys().get(0)));
    close(trainer(Schedule.NEVER, QUICK_STAGES));
    ModelFeed changedOver = opened(new ModelFeed(cluster, SPEC, newOnly));
    assertThat(changedOver.lineup().inService().version()).isEqualTo(2);
    until(() -> oldOnly.lineup().release() == 3);

    // The new key alone still finds the way back, and the old one has no say any more.
    run("models", "rollback", "--signing-key", newKey).json();
    until(() -> changedOver.lineup().inService().version() == 1);
    assertRefused(signed("models", "rollback", "--to", 0), "has been rotated");
    opened(new Sender(cluster))
        .send(
            Topics.MODELS,
            "release/5",
            old.seal(Release.newBuilder(Releases.none()).setNumber(5).build()));
    until(() -> changedOver.refusedRecords() == 3);
    assertThat(changedOver.lineup().release()).isEqualTo(4);
  }

  @Test
  void aServiceNeedsAKeyOrTheFlag() {
    assertRefused(Run.of("govern"), "--allow-unsigned");
    assertRefused(Run.of("fleet"), "--public-key");
    assertRefused(Run.of("train", "--public-key", folder.resolve("fleet.pub")), "--signing-key");
    assertRefused(
        Run.of("govern", "--public-key", folder.resolve("fleet.pub"), "--allow-unsigned"),
        "give one of them");
    assertRefused(
        Run.of("govern", "--public-key", folder.resolve("fleet.key")), "marked PRIVATE KEY");
  }
}
