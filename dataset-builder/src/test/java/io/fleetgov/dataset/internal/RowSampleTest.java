package io.fleetgov.dataset.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.fleetgov.avro.DatasetRow;
import io.fleetgov.avro.Split;
import io.fleetgov.core.AirPathPlant;
import io.fleetgov.core.PlantSpec;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class RowSampleTest {
  private static final PlantSpec SPEC = new AirPathPlant().spec();
  private static final Retention RETENTION = new Retention(2_000, Duration.ofHours(1));

  @Test
  void trainingRowsAreBalancedAndARareKindKeepsAll() {
    List<DatasetRow> kept =
        keep(
            20_000,
            i ->
                i < 50
                    ? row(i, Split.TRAIN).setPreviousA(290).setBinding("surge_pa")
                    : row(i, Split.TRAIN)
                        .setBinding(i % 10 == 0 ? "starvation" : "none")
                        .setDemandA(i % 10 == 1 ? 130 : 200));

    assertThat(
            kept.stream()
                .collect(
                    Collectors.groupingBy(
                        row -> Stratum.of(row, SPEC.window()), Collectors.counting())))
        .isEqualTo(
            Map.of(
                new Stratum(4, false, "surge_pa"), 50L,
                new Stratum(0, true, "starvation"), 450L,
                new Stratum(0, true, "none"), 450L,
                new Stratum(0, false, "none"), 450L));
  }

  @Test
  void mistakesAreFavouredInTrainingRowsAlone() {
    for (Split split : Split.values()) {
      // A tenth of the rows are both mistakes and of a rare kind.
      List<DatasetRow> kept =
          keep(
              60_000,
              i ->
                  i % 10 == 0
                      ? row(i, split)
                          .setNominalA(170)
                          .setBinding(split == Split.TRAIN ? "none" : "starvation")
                      : row(i, split));
      double share =
          kept.stream().filter(row -> row.getNominalA() == 170).count() / (double) kept.size();

      assertThat(kept).hasSize(RETENTION.maxRows(split));
      // A weight of 5 gives 5 in 14. The margin is three standard deviations of 300 rows.
      assertThat(share).isCloseTo(split == Split.TRAIN ? 5 / 14.0 : 0.1, within(0.052));
    }
  }

  @Test
  void aRowThatIsAHalfLifeOlderIsHalfAsLikelyToStay() {
    List<DatasetRow> kept =
        keep(
            60_000,
            i ->
                row(i, Split.TRAIN)
                    .setLabelledMs(1_800_000_000_000L + (i < 30_000 ? 0 : 3_600_000)));

    assertThat(kept.stream().filter(row -> row.getSequence() < 30_000).count() / 1400.0)
        .isCloseTo(1 / 3.0, within(0.04));
  }

  @Property(tries = 10, seed = "1")
  void neitherOrderNorARestartChangesWhatIsKept(@ForAll long seed) {
    Random random = new Random(seed);
    List<DatasetRow> rows =
        new ArrayList<>(
            IntStream.range(0, 8_000)
                .mapToObj(
                    i ->
                        row(i, List.of(Split.values()).get(random.nextInt(3)))
                            .setPreviousA(125 + 175 * Math.pow(random.nextDouble(), 4))
                            .setNominalA(150 + random.nextGaussian())
                            .setLabelledMs(random.nextInt(10_000_000))
                            .build())
                .toList());
    List<DatasetRow> inOrder = keep(rows);

    Collections.shuffle(rows, random);
    List<DatasetRow> restarted = new ArrayList<>(keep(rows.subList(0, 5_000)));
    restarted.addAll(rows.subList(5_000, rows.size()));

    assertThat(keep(restarted)).hasSize(RETENTION.maxRows()).isEqualTo(inOrder);
  }

  private static List<DatasetRow> keep(int count, IntFunction<DatasetRow.Builder> row) {
    return keep(IntStream.range(0, count).mapToObj(row).map(DatasetRow.Builder::build).toList());
  }

  private static List<DatasetRow> keep(List<DatasetRow> rows) {
    RowSample sample = new RowSample(SPEC, RETENTION);
    rows.forEach(sample::offer);
    return sample.rows();
  }

  private static DatasetRow.Builder row(long sequence, Split split) {
    return DatasetRow.newBuilder()
        .setVehicleId("car")
        .setTripId("trip")
        .setSequence(sequence)
        .setSplit(split)
        .setTimeS(0)
        .setState(List.of())
        .setPreviousA(150)
        .setDemandA(200)
        .setNominalA(151)
        .setLabelA(151)
        .setBinding("none");
  }
}
