package io.fleetgov.fleet.internal.release;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.fleetgov.avro.ModelRecord;
import io.fleetgov.avro.Release;
import io.fleetgov.core.internal.Sha256;
import io.fleetgov.schemas.Wire;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class ModelCatalogTest {
  private static final byte[] GARBAGE = "garbage".getBytes(UTF_8);
  private static final Signer SIGNER = new Signer(List.of(Ed25519.newPair()));

  private final ModelCatalog catalog = newCatalog();

  @Test
  void aModelServesOnlyOnceItIsReleased() {
    catalog.accept("model/1", model(1));
    assertThat(catalog.lineup().inService().model().network()).isEmpty();
    assertThat(catalog.records()).isEmpty();

    catalog.accept("release/1", release(1, 1, model(1)));
    assertThat(catalog.lineup().inService().version()).isEqualTo(1);
    assertThat(catalog.lineup().inService().model().mbar()).containsExactly(-5e-5, 16, 0);
  }

  @Test
  void badRecordsAreRefusedAndTheLastGoodModelStays() {
    serveVersion(1);
    ModelRecord misShaped = TestModels.record(2);
    misShaped.setMbar(List.of(1.0));
    byte[] misShapedBytes = Wire.MODEL.encode(misShaped);

    assertThat(catalog.accept("model/2", misShapedBytes).orElseThrow().detail())
        .contains("mis-shaped");
    catalog.accept("release/2", release(2, 2, misShapedBytes));
    assertThat(catalog.accept("release/3", GARBAGE)).isPresent();
    assertThat(catalog.accept("model/1", null)).isPresent();
    assertThat(catalog.accept("release/1", GARBAGE)).isPresent();
    assertThat(catalog.accept("model/9", model(8)).orElseThrow().detail())
        .contains("not the key's");
    assertThat(catalog.accept("", model(3))).isPresent();

    assertThat(catalog.lineup().inService().version()).isEqualTo(1);
    assertThat(catalog.refusedRecords()).isEqualTo(6);
    assertThat(catalog.nextVersion()).isEqualTo(3);
    assertThat(catalog.nextReleaseNumber()).isEqualTo(4);
  }

  @Test
  void aReleaseDoesNotServeAnotherModelOfTheSameVersionInEitherOrder() {
    catalog.accept("model/1", model(1));
    catalog.accept("release/1", release(1, 1, model(2)));
    catalog.accept("release/2", release(2, 2, model(3)));
    catalog.accept("model/2", model(2));

    assertThat(catalog.lineup().release()).isZero();
    assertThat(catalog.refusals()).isEqualTo(Map.of(Refusal.Kind.ALTERED, 2L));
  }

  @Property(tries = 200, seed = "4")
  void noChangeToASignedReleaseIsTaken(@ForAll long seed) {
    Random random = new Random(seed);
    byte[] value = release(1, 1, model(1));
    value[random.nextInt(value.length)] ^= (byte) (1 << random.nextInt(8));
    ModelCatalog fresh = newCatalog();
    fresh.accept("model/1", model(1));

    assertThat(fresh.accept("release/1", value)).isPresent();
    assertThat(fresh.lineup().release()).isZero();
  }

  @Test
  void anOverwrittenRecordIsOfferedForRepairWhichIsNoReplay() {
    serveVersion(1);
    catalog.accept("release/1", GARBAGE);
    byte[] good = catalog.overwrittenRecords().get("release/1");

    assertThat(catalog.accept("release/1", good)).isEmpty();
    assertThat(catalog.overwrittenRecords()).isEmpty();
    assertThat(catalog.accept("release/1", good).orElseThrow().kind())
        .isEqualTo(Refusal.Kind.REPLAYED);
  }

  @Test
  void aRestoredReleaseIsNeitherUndoneNorAReplayWhenTheTopicIsReadAgain() {
    serveVersion(1);
    serveVersion(2);
    ModelCatalog restarted = newCatalog();
    assertThat(
            restarted.restore(
                Wire.RELEASE_BUNDLE.decode(Wire.RELEASE_BUNDLE.encode(catalog.bundle()))))
        .isEmpty();

    for (long version = 1; version <= 2; version++) {
      restarted.accept("model/" + version, model(version));
      restarted.accept("release/" + version, release(version, version, model(version)));
      assertThat(restarted.lineup().inService().version()).isEqualTo(2);
    }
    assertThat(restarted.refusedRecords()).isZero();
  }

  @Property(tries = 50, seed = "3")
  void theOrderThatCompactionLeavesDoesNotMatter(@ForAll long seed) {
    List<Map.Entry<String, byte[]>> records =
        new ArrayList<>(
            List.of(
                Map.entry("model/1", model(1)),
                Map.entry("model/2", model(2)),
                Map.entry("model/2", GARBAGE),
                Map.entry("release/1", release(1, 1, model(1))),
                Map.entry("release/2", release(2, 2, model(2))),
                Map.entry("release/3", release(3, 1, model(1))),
                Map.entry("release/4", release(4, 7, model(7)))));
    Collections.shuffle(records, new Random(seed));
    ModelCatalog fresh = newCatalog();

    records.forEach(record -> fresh.accept(record.getKey(), record.getValue()));

    assertThat(List.of(fresh.lineup().release(), fresh.lineup().inService().version()))
        .containsExactly(3L, 1L);
  }

  private static ModelCatalog newCatalog() {
    return new ModelCatalog(TestModels.SPEC, Trust.in(SIGNER.publicKeys()));
  }

  private void serveVersion(long version) {
    catalog.accept("model/" + version, model(version));
    catalog.accept("release/" + version, release(version, version, model(version)));
  }

  private static byte[] model(long version) {
    return Wire.MODEL.encode(TestModels.record(version));
  }

  private static byte[] release(long number, long version, byte[] model) {
    return SIGNER.seal(
        Release.newBuilder(Releases.none())
            .setNumber(number)
            .setModelVersion(version)
            .setModelSha256(Sha256.of(model))
            .build());
  }
}
