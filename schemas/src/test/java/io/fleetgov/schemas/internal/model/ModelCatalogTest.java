package io.fleetgov.schemas.internal.model;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.fleetgov.avro.ModelRecord;
import io.fleetgov.avro.Release;
import io.fleetgov.core.internal.Sha256;
import io.fleetgov.schemas.Wire;
import java.time.Instant;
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

  private final ModelCatalog catalog = new ModelCatalog(TestModels.SPEC);

  @Test
  void aModelServesOnlyOnceItIsReleased() {
    catalog.accept("model/1", model(1));
    assertThat(catalog.inService().model().network()).isEmpty();
    catalog.accept("release/1", release(1, 1, model(1)));
    assertThat(catalog.inService().version()).isEqualTo(1);
    assertThat(catalog.inService().model().mbar()).containsExactly(-5e-5, 16, 0);
  }

  @Test
  void badRecordsAreRefusedAndTheLastGoodModelStays() {
    serveVersion(1);
    ModelRecord misShaped = TestModels.record(2);
    misShaped.setMbar(List.of(1.0));
    byte[] misShapedBytes = Wire.MODEL.encode(misShaped);

    assertThat(catalog.accept("model/2", misShapedBytes)).get().asString().contains("mis-shaped");
    catalog.accept("release/2", release(2, 2, misShapedBytes));
    assertThat(catalog.accept("release/3", GARBAGE)).isPresent();
    assertThat(catalog.accept("model/1", null)).isPresent();
    assertThat(catalog.accept("release/1", GARBAGE)).isPresent();
    assertThat(catalog.accept("model/9", model(8))).get().asString().contains("not the key's");
    assertThat(catalog.accept("", model(3))).isPresent();

    assertThat(catalog.inService().version()).isEqualTo(1);
    assertThat(catalog.refusedRecords()).isEqualTo(6);
    assertThat(catalog.nextVersion()).isEqualTo(3);
    assertThat(catalog.nextReleaseNumber()).isEqualTo(3);
  }

  @Test
  void aReleaseDoesNotServeAnotherModelOfTheSameVersion() {
    catalog.accept("model/1", model(1));
    catalog.accept("release/1", release(1, 1, model(2)));
    assertThat(catalog.inService().version()).isZero();
  }

  @Test
  void anOverwrittenRecordIsOfferedForRepairUntilItIsBack() {
    serveVersion(1);
    catalog.accept("model/1", GARBAGE);
    assertThat(catalog.overwrittenRecords()).containsOnlyKeys("model/1");
    catalog.accept("model/1", catalog.overwrittenRecords().get("model/1"));
    assertThat(catalog.overwrittenRecords()).isEmpty();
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
    ModelCatalog fresh = new ModelCatalog(TestModels.SPEC);
    records.forEach(record -> fresh.accept(record.getKey(), record.getValue()));
    assertThat(fresh.inService())
        .extracting(InService::release, InService::version)
        .containsExactly(3L, 1L);
  }

  private void serveVersion(long version) {
    catalog.accept("model/" + version, model(version));
    catalog.accept("release/" + version, release(version, version, model(version)));
  }

  private static byte[] model(long version) {
    return Wire.MODEL.encode(TestModels.record(version));
  }

  private static byte[] release(long number, long version, byte[] model) {
    return Wire.RELEASE.encode(
        new Release(1, number, Instant.EPOCH, version, Sha256.of(model), "test"));
  }
}
