package io.fleetgov.fleet.internal.summary;

import io.fleetgov.avro.DecisionFrame;
import io.fleetgov.avro.ModelDecisions;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.Rms;
import io.fleetgov.fleet.internal.evaluation.DecisionRecords;
import io.fleetgov.schemas.internal.format.Packer;
import io.fleetgov.schemas.internal.format.Unpacker;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Each pair of models, by the part of the window that a step starts in and by its direction. */
public final class Regions {
  /** {@code band} is one of the {@link WindowBands}. */
  public record Region(int band, boolean rising) {}

  /** One model's proposals in one region. */
  public static final class Proposals {
    public final Rms gap = new Rms();
    private long violations;

    public long violations() {
      return violations;
    }
  }

  /** The two models in one region. */
  public record Row(Region region, Proposals own, Proposals inService) {}

  private static final int REGIONS = 2 * WindowBands.COUNT;

  private final Map<Comparison.Pair, List<Row>> pairs = new TreeMap<>();

  static Regions of(DecisionFrame frame, Circumstances circumstances, PlantSpec plant) {
    Regions regions = new Regions();
    for (Comparison.Pair pair : circumstances.pairs()) {
      ModelDecisions own = DecisionRecords.model(frame, pair.version()).orElseThrow();
      ModelDecisions inService = DecisionRecords.model(frame, pair.inService()).orElseThrow();
      for (int i = 0; i < frame.getStatus().size(); i++) {
        if (DecisionRecords.isActive(frame, i)) {
          double previousA = frame.getPreviousA().get(i);
          boolean rising = plant.window().clamp(frame.getDemandA().get(i)) > previousA;
          Row row =
              regions
                  .rowsOf(pair)
                  .get(2 * WindowBands.of(previousA, plant.window()) + (rising ? 1 : 0));
          count(row.own, frame, own, i, plant);
          count(row.inService, frame, inService, i, plant);
        }
      }
    }
    return regions;
  }

  /** Those that have samples, from the lowest band on. */
  public List<Row> of(Comparison.Pair pair) {
    return pairs.getOrDefault(pair, List.of()).stream()
        .filter(row -> row.own.gap.count() > 0)
        .toList();
  }

  void addAll(Regions other) {
    other.pairs.forEach(
        (pair, theirs) -> {
          List<Row> rows = rowsOf(pair);
          for (int i = 0; i < REGIONS; i++) {
            add(rows.get(i).own, theirs.get(i).own);
            add(rows.get(i).inService, theirs.get(i).inService);
          }
        });
  }

  void write(Packer out) {
    out.whole(pairs.size());
    pairs.forEach(
        (pair, rows) -> {
          out.whole(pair.version()).whole(pair.inService());
          sidesOf(rows)
              .forEach(
                  side ->
                      out.real(side.gap.sumOfSquares())
                          .whole(side.gap.count())
                          .whole(side.violations));
        });
  }

  void read(Unpacker in) {
    for (int left = in.count(); left > 0; left--) {
      for (Proposals side : sidesOf(rowsOf(new Comparison.Pair(in.whole(), in.whole())))) {
        side.gap.addAll(in.real(), in.whole());
        side.violations += in.whole();
      }
    }
  }

  private static List<Proposals> sidesOf(List<Row> rows) {
    return rows.stream().flatMap(row -> Stream.of(row.own, row.inService)).toList();
  }

  private static void count(
      Proposals sums, DecisionFrame frame, ModelDecisions model, int i, PlantSpec plant) {
    sums.gap.add(model.getProposalA().get(i) - DecisionRecords.label(frame, model, i));
    sums.violations += Performance.depth(plant, model, i) > 0 ? 1 : 0;
  }

  private static void add(Proposals sums, Proposals more) {
    sums.gap.addAll(more.gap);
    sums.violations += more.violations;
  }

  private List<Row> rowsOf(Comparison.Pair pair) {
    return pairs.computeIfAbsent(
        pair,
        fresh ->
            IntStream.range(0, REGIONS)
                .mapToObj(
                    i -> new Row(new Region(i / 2, i % 2 == 1), new Proposals(), new Proposals()))
                .toList());
  }
}
