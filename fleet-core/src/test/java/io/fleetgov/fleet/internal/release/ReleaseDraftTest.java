package io.fleetgov.fleet.internal.release;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.fleetgov.avro.ModelRecord;
import io.fleetgov.avro.Release;
import io.fleetgov.avro.Stage;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ReleaseDraftTest {
  private final ModelCatalog catalog = new ModelCatalog(TestModels.SPEC, Trust.ANYONE);

  @Test
  void thereAreThreeCandidatesAndOneCanaryAtMost() {
    IntStream.range(0, 3).forEach(each -> shadow());
    publish(draft -> draft.promote(2, ""));

    assertThat(catalog.lineup().canary().version()).isEqualTo(2);
    assertThat(catalog.lineup().shadowed())
        .extracting(NumberedModel::version)
        .containsExactly(1L, 3L);
    assertThatThrownBy(this::shadow).hasMessageContaining("three candidates");
    assertThatThrownBy(() -> publish(draft -> draft.promote(1, "")))
        .hasMessageContaining("model 2 is the canary");
    assertThatThrownBy(() -> publish(draft -> draft.rollBackTo(3, "")))
        .hasMessageContaining("never been in service");
  }

  @Test
  void candidatesStartOverOnlyWhenTheModelInServiceChanges() {
    shadow();
    shadow();
    publish(draft -> draft.promote(2, ""));
    assertThat(Releases.requireCandidate(catalog.standing(), 1).getSinceRelease()).isEqualTo(1);

    publish(draft -> draft.promote(2, ""));
    assertThat(catalog.lineup().inService().version()).isEqualTo(2);
    assertThat(Releases.requireCandidate(catalog.standing(), 1).getSinceRelease()).isEqualTo(4);
  }

  @Test
  void eachRollbackGoesFurtherBackAndTakesTheCanaryWithIt() {
    IntStream.range(0, 3).forEach(each -> publish(draft -> draft.deploy(model(), "")));
    publish(draft -> draft.enter(model(), Stage.CANARY, ""));

    List<Long> served = new ArrayList<>();
    while (Releases.predecessor(catalog.releases()).isPresent()) {
      publish(
          draft -> draft.rollBackTo(Releases.predecessor(catalog.releases()).orElseThrow(), ""));
      served.add(catalog.lineup().inService().version());
      assertThat(catalog.lineup().isSettled()).isTrue();
    }
    assertThat(served).containsExactly(2L, 1L, 0L);
  }

  @Test
  void theCanaryIsAFixedAndFairShareOfVehicles() {
    // The first 53 bits of the id's SHA-256, which for "abc" begins with ba7816bf8f01cfea.
    assertThat(Lineup.canaryRank("abc")).isEqualTo((0xba7816bf8f01cfeaL >>> 11) * 0x1p-53);
    publish(draft -> draft.enter(model(), Stage.CANARY, ""));

    List<String> inCanary =
        IntStream.range(0, 10_000)
            .mapToObj(i -> "car-" + i)
            .filter(id -> catalog.lineup().serving(id).version() == 1)
            .toList();

    // Three standard deviations around the default share of a tenth.
    assertThat(inCanary)
        .hasSizeBetween(910, 1090)
        .allMatch(id -> Releases.versionFor(catalog.standing(), id) == 1);
  }

  private void shadow() {
    publish(draft -> draft.enter(model(), Stage.SHADOW, ""));
  }

  private static ModelRecord.Builder model() {
    return ModelRecord.newBuilder(TestModels.record(1));
  }

  private void publish(Consumer<ReleaseDraft> change) {
    ReleaseDraft draft = new ReleaseDraft(catalog, TestModels.SPEC);
    change.accept(draft);
    Release release = draft.release().orElseThrow();
    draft.newModels().forEach(catalog::accept);
    assertThat(catalog.accept("release/" + release.getNumber(), Signer.NONE.seal(release)))
        .isEmpty();
  }
}
