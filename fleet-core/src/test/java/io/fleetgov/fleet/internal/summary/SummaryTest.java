package io.fleetgov.fleet.internal.summary;

import static io.fleetgov.fleet.internal.summary.TestDecisions.SPEC;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.fleetgov.avro.DecisionFrame;
import io.fleetgov.avro.DecisionStatus;
import io.fleetgov.schemas.UnreadableRecordException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class SummaryTest {
  private static final List<DecisionFrame> FRAMES = TestDecisions.random(new Random(17), 60);

  @Property(tries = 50, seed = "1")
  void anyGroupingAndStoringOfTheFramesGivesTheSameFigures(@ForAll long seed) {
    Random random = new Random(seed);

    assertThat(figuresOf(inGroups(0, FRAMES.size(), random)))
        .usingRecursiveComparison()
        .withComparatorForType(
            (a, b) -> Math.abs(a - b) <= 1e-12 * Math.abs(b) ? 0 : a.compareTo(b), Double.class)
        .isEqualTo(figuresOf(oneByOne()));
  }

  @Test
  void theSumsAreThoseOfTheSamples() {
    Summary car = oneByOne().vehicles().get("car-1").summary;
    List<DecisionFrame> frames =
        FRAMES.stream().filter(frame -> frame.getVehicleId().equals("car-1")).toList();
    double[] gapsA =
        frames.stream()
            .flatMapToDouble(
                frame ->
                    IntStream.range(0, 4)
                        .mapToDouble(i -> frame.getProposalA().get(i) - frame.getLabelA().get(i)))
            .toArray();

    assertThat(car.counts().decided()).isEqualTo(80);
    assertThat(car.counts().unserved().samples())
        .isPositive()
        .isEqualTo(
            frames.stream()
                .flatMap(frame -> frame.getDemandA().stream())
                .filter(demandA -> !SPEC.window().contains(demandA))
                .count());
    assertThat(car.served().get(0L).proposalGap.value())
        .isPositive()
        .isCloseTo(
            Math.sqrt(Arrays.stream(gapsA).map(gapA -> gapA * gapA).average().orElseThrow()),
            withinPercentage(1e-9));
  }

  @Property(tries = 2_000, seed = "2")
  void damagedBytesAreReadOrRefusedAndNeverCrashAReader(@ForAll long seed) {
    Random random = new Random(seed);
    byte[] bytes = encode(frame(random.nextInt(FRAMES.size())));
    byte[] cut = Arrays.copyOf(bytes, random.nextInt(bytes.length));
    assertThatThrownBy(() -> decode(cut)).isInstanceOf(UnreadableRecordException.class);

    bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
    try {
      FleetSummary sums = frame(0);
      sums.addAll(decode(bytes));
      assertThat(figuresOf(sums)).isNotEmpty();
    } catch (UnreadableRecordException refused) {
      assertThat(refused).message().isNotBlank();
    }
  }

  /** The file has the first 12 frames. It must never change. */
  @Test
  void aSummaryOfFormatOneIsRead() throws IOException {
    FleetSummary stored = decode(Files.readAllBytes(Path.of("src/test/resources/summary-v1.bin")));
    Summary car = stored.vehicles().get("car-2").summary;

    assertThat(stored.vehicles()).containsOnlyKeys("car-0", "car-1", "car-2");
    assertThat(List.of(stored.firstMs(), stored.lastMs())).containsExactly(0L, 1_100L);
    assertThat(car.counts().decided()).isEqualTo(16);
    assertThat(car.ran()).containsOnlyKeys(0L, 2L);
    assertThat(car.applied().proposalGap.value()).isCloseTo(98.248549714439, within(1e-9));
    assertThat(encode(stored))
        .isEqualTo(Files.readAllBytes(Path.of("src/test/resources/summary-v1.bin")));
  }

  @Test
  void oneOfAnotherTopicOrALaterFormatIsRefused() {
    byte[] bytes = encode(frame(0));
    assertThatThrownBy(() -> StoredSummary.decode(bytes, "other", SPEC))
        .hasMessageContaining("another topic");
    bytes[0] = (byte) (bytes[0] + 2);
    assertThatThrownBy(() -> decode(bytes)).hasMessageContaining("format version 2");
  }

  @Property(tries = 30, seed = "5")
  void percentilesAreRightToOnePerCent(@ForAll long seed) {
    Random random = new Random(seed);
    double[] gapsA =
        random.doubles(1000, -9, 3).map(x -> x < -7 ? 0 : Math.exp(x)).sorted().toArray();
    GapSpread spread = new GapSpread();
    Arrays.stream(gapsA).forEach(gapA -> spread.add(random.nextBoolean() ? gapA : -gapA));

    for (int percent : List.of(50, 95, 99)) {
      assertThat(spread.percentileA(percent))
          .isCloseTo(gapsA[10 * percent - 1], withinPercentage(1));
    }
    assertThat(spread.worstA()).isEqualTo(gapsA[999]);
  }

  @Test
  void aHistogramsCountsDoNotOverflow() {
    GapSpread spread = new GapSpread();
    IntStream.rangeClosed(1, 1_000).forEach(i -> spread.add(i < 980 ? 1e-3 * i : 100));
    for (int doublings = 0; doublings < 40; doublings++) {
      GapSpread copy = new GapSpread();
      copy.addAll(spread);
      spread.addAll(copy);
    }

    assertThat(spread.percentileA(50)).isCloseTo(0.5, withinPercentage(1));
    assertThat(spread.percentileA(99)).isCloseTo(100, withinPercentage(1));
  }

  @Test
  void aHistoryHasOneHistogramForEachVersionHoweverManyReleasesItHas() {
    FleetHistory history = new FleetHistory(SPEC, Duration.ofDays(1));
    FleetSummary plain = new FleetSummary(SPEC);
    for (int release = 1; release <= 30; release++) {
      FleetSummary one = new FleetSummary(SPEC);
      for (DecisionFrame frame : TestDecisions.random(new Random(release), 2)) {
        frame.setRelease(release);
        one.addAll(TestDecisions.sum(frame).at(0, 0, 0));
      }
      history.add(one);
      plain.addAll(one);
    }
    Summary pooled = history.vehicles().get("car-1").summary;
    Summary whole = plain.vehicles().get("car-1").summary;

    assertThat(
            pooled.parts().stream().filter(part -> part.applied().proposalSpread.heapBytes() > 0))
        .hasSize(1);
    for (int percent : List.of(50, 95)) {
      assertThat(pooled.ran().get(2L).proposalSpread.percentileA(percent))
          .isPositive()
          .isEqualTo(whole.ran().get(2L).proposalSpread.percentileA(percent));
      assertThat(pooled.applied().proposalSpread.percentileA(percent))
          .isEqualTo(whole.applied().proposalSpread.percentileA(percent));
    }
  }

  @Test
  void theFramesAroundAViolationOutlastTheLatest() {
    FramePlaces places = new FramePlaces(FramePlaces.Reach.DASHBOARD);
    IntStream.range(0, 500)
        .forEach(offset -> places.add(new FramePlace(0, offset, 100, offset == 100)));

    assertThat(places.latest())
        .map(FramePlace::offset)
        .isEqualTo(LongStream.range(470, 500).boxed().toList());
    assertThat(places.aroundUnsafe())
        .map(FramePlace::offset)
        .hasSameElementsAs(LongStream.rangeClosed(93, 103).boxed().toList());
  }

  static FleetSummary inGroups(int from, int to, Random random) {
    if (to - from == 1) {
      return frame(from);
    }
    int middle = random.nextInt(from + 1, to);
    FleetSummary both = new FleetSummary(SPEC);
    both.addAll(inGroups(from, middle, random));
    both.addAll(inGroups(middle, to, random));
    return random.nextBoolean() ? both : decode(encode(both));
  }

  private static FleetSummary oneByOne() {
    FleetSummary all = new FleetSummary(SPEC);
    IntStream.range(0, FRAMES.size()).forEach(i -> all.addAll(frame(i)));
    return all;
  }

  private static FleetSummary frame(int offset) {
    return TestDecisions.sum(FRAMES.get(offset)).at(0, offset, 100L * offset);
  }

  private static List<Object> figuresOf(FleetSummary fleet) {
    List<Object> figures =
        new ArrayList<>(
            List.of(fleet.firstMs(), fleet.lastMs(), fleet.sightings(), fleet.worst.shown()));
    fleet
        .vehicles()
        .forEach(
            (id, vehicle) -> {
              Collections.addAll(
                  figures,
                  id,
                  vehicle.summary.counts(),
                  vehicle.places.latest(),
                  vehicle.fit.samples(),
                  vehicle.fit.meanBias());
              Stream.concat(
                      vehicle.summary.ran().values().stream(), Stream.of(vehicle.summary.applied()))
                  .forEach(
                      sums ->
                          Collections.addAll(
                              figures,
                              sums.samples(),
                              sums.activeSamples(),
                              sums.nominalGap.value(),
                              sums.proposalGap.value(),
                              sums.commandGap.value(),
                              sums.noNetworkGap.value(),
                              sums.meanProposalGapA(),
                              sums.proposalSpread.percentileA(95),
                              sums.nominalSpread.worstA(),
                              sums.commandWorstA(),
                              sums.violations(),
                              sums.deepViolations(),
                              sums.violations(0),
                              sums.deepest(0),
                              sums.stalls(),
                              sums.predictionsPerDecision()));
            });
    return figures;
  }

  static byte[] encode(FleetSummary fleet) {
    return new StoredSummary(0, Level.COMMIT, new Coverage(0, 0, 1), fleet).encode("topic", SPEC);
  }

  private static FleetSummary decode(byte[] bytes) {
    return StoredSummary.decode(bytes, "topic", SPEC).fleet();
  }

  @Test
  void aHoldIsUnsafeOnlyIfTheLabelShowsNoWayOn() {
    DecisionFrame frame = TestDecisions.atRest("car", 1);
    frame.setStatus(List.of(DecisionStatus.HELD));
    assertThat(Circumstances.of(frame).held()).isFalse();

    frame.setLabelA(frame.getPreviousA());
    assertThat(Circumstances.of(frame).held()).isTrue();
  }
}
