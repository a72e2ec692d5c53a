package io.fleetgov.fleet.internal.release;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.fleetgov.core.Layer;
import io.fleetgov.core.Model;
import io.fleetgov.core.Network;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.RandomModels;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class ReleasePackageTest {
  private static final PlantSpec SPEC = TestModels.SPEC;
  private static final Signer SIGNER = new Signer(List.of(Ed25519.newPair(), Ed25519.newPair()));
  private static final Trust TRUST = Trust.in(SIGNER.publicKeys().subList(1, 2));

  @Property(seed = "1", tries = 30)
  void aPackageGivesItsModelsBackToTheBit(@ForAll long seed) throws Refusal.Raised {
    SplittableRandom random = new SplittableRandom(seed);
    Lineup lineup = lineupOf(random);
    Lineup read =
        ReleasePackage.open(ReleasePackage.seal(lineup, SPEC, SIGNER), SPEC, TRUST)
            .lineup()
            .orElseThrow();

    assertThat(read).usingRecursiveComparison().isEqualTo(lineup);
  }

  @Property(seed = "2", tries = 100)
  void anyChangeToASignedPackageIsRefused(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    byte[] bytes = damaged(ReleasePackage.seal(lineupOf(random), SPEC, SIGNER), random);

    assertThatThrownBy(() -> ReleasePackage.open(bytes, SPEC, TRUST))
        .isInstanceOf(Refusal.Raised.class);
  }

  @Property(seed = "3", tries = 3_000)
  void aDamagedUnsignedPackageIsRefusedOrHasModelsThatFit(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    byte[] bytes = damaged(ReleasePackage.seal(lineupOf(random), SPEC, Signer.NONE), random);
    try {
      ReleasePackage.open(bytes, SPEC, Trust.ANYONE)
          .lineup()
          .ifPresent(lineup -> lineup.all().forEach(each -> each.model().requireFits(SPEC)));
    } catch (Refusal.Raised e) {
      assertThat(e.refusal().kind()).isIn(Refusal.Kind.UNREADABLE, Refusal.Kind.WRONG_PLANT);
    }
  }

  @Example
  void aModelThatIsTooLargeIsLeftOutAndTheReleaseStillTold() throws Refusal.Raised {
    Network small = ModelRecords.toModel(TestModels.record(1), SPEC).network().orElseThrow();
    Network large =
        new Network(
            small.inputScalings(),
            List.of(
                new Layer(new double[600][6], new double[600]),
                new Layer(new double[1][600], new double[1])),
            small.outputScaling());
    Lineup lineup =
        new Lineup(
            4,
            NumberedModel.baseline(SPEC),
            new NumberedModel(1, Model.of(large, 0, 0, 0)),
            0.1,
            List.of());
    ReleasePackage opened =
        ReleasePackage.open(ReleasePackage.seal(lineup, SPEC, SIGNER), SPEC, TRUST);

    assertThat(opened.release()).isEqualTo(4);
    assertThat(opened.lineup()).isEmpty();
  }

  private static Lineup lineupOf(SplittableRandom random) {
    Model model = RandomModels.withRandomWeightsAndBounds(SPEC, random);
    NumberedModel inService =
        random.nextInt(4) == 0
            ? NumberedModel.baseline(SPEC)
            : new NumberedModel(random.nextLong(1, 1L << 40), model);
    NumberedModel canary =
        new NumberedModel(7, model.withRbar(1, 2, 3).withMargins(0.1, 5, 0).withBisectionSteps(15));
    long release = random.nextLong(1, Long.MAX_VALUE);
    return random.nextBoolean()
        ? Lineup.of(release, inService)
        : new Lineup(release, inService, canary, random.nextDouble(), List.of());
  }

  private static byte[] damaged(byte[] bytes, SplittableRandom random) {
    int place = random.nextInt(random.nextBoolean() ? bytes.length : Math.min(150, bytes.length));
    bytes[place] ^= (byte) random.nextInt(1, 256);
    return random.nextInt(5) == 0 ? Arrays.copyOf(bytes, place) : bytes;
  }
}
