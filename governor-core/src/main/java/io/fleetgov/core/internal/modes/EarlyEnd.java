package io.fleetgov.core.internal.modes;

import io.fleetgov.core.Plant;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.Uncertainty;
import io.fleetgov.core.internal.Constants;
import io.fleetgov.core.internal.robust.RobustPlant;
import io.fleetgov.core.internal.traits.PlantTraits;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** One plant's test for ending predictions early. It is immutable, and made once for a plant. */
public final class EarlyEnd {
  private static final PlantCache<Optional<EarlyEnd>> MADE = new PlantCache<>(EarlyEnd::make);

  /** Cells of the command and of the bias, the smallest table first. */
  private static final int[][] COMPACT_GRIDS = {{22, 7}, {40, 7}, {80, 7}};

  final ModeTable table;
  final Allowance allowance;
  private final PlantSpec spec;

  private EarlyEnd(PlantSpec spec, ModeTable table, Allowance allowance) {
    this.spec = spec;
    this.table = table;
    this.allowance = allowance;
  }

  /** Empty for a plant whose survey does not bear the test out. The first call takes a while. */
  public static Optional<EarlyEnd> of(Plant governed) {
    return MADE.of(governed);
  }

  /**
   * The same with smaller tables that their surveys bear out, the smallest first. Only a robust
   * plant has any. Their cells are wider, and so predictions end later.
   */
  public static Stream<EarlyEnd> compact(Plant governed) {
    return governed instanceof RobustPlant robust
        ? Arrays.stream(COMPACT_GRIDS)
            .flatMap(
                grid ->
                    surveyed(
                        robust,
                        (plant, maxBias) -> WideCells.make(plant, maxBias, grid[0], grid[1]))
                        .stream())
            .map(
                test ->
                    new EarlyEnd(test.spec, test.table, test.allowance.times(WideCells.HEADROOM)))
        : Stream.empty();
  }

  private static Optional<EarlyEnd> make(Plant plant) {
    if (plant instanceof RobustPlant robust) {
      return surveyed(robust, ModeTable::new);
    }
    BiasedPlant unbiased = new BiasedPlant(plant, BiasedPlant.NONE);
    return PlantTraits.hasProvedEarlyEnd(plant)
        ? Optional.of(new EarlyEnd(plant.spec(), new ModeTable(unbiased, 0), Allowance.LEAST))
        : surveyed(unbiased, () -> new ModeTable(unbiased, 0));
  }

  private static Optional<EarlyEnd> surveyed(
      RobustPlant robust, BiFunction<BiasedPlant, Double, ModeTable> tabulate) {
    Uncertainty uncertainty = robust.measured().uncertainty().orElseThrow();
    BiasedPlant biased = new BiasedPlant(robust.measured(), uncertainty.biasedState());
    return surveyed(biased, () -> tabulate.apply(biased, uncertainty.maxBias()));
  }

  private static Optional<EarlyEnd> surveyed(BiasedPlant plant, Supplier<ModeTable> tabulate) {
    try {
      ModeTable table = tabulate.get();
      return AllowanceSurvey.measure(plant, table)
          .or(
              () ->
                  table.dropEdges(plant.spec)
                      ? AllowanceSurvey.measure(plant, table)
                      : Optional.empty())
          .map(allowance -> new EarlyEnd(plant.spec, table, allowance));
    } catch (RuntimeException e) {
      // Probes go where no governor might, and a plant's equations may refuse such a state.
      return Optional.empty();
    }
  }

  public RestBound newBound() {
    return new RestBound(spec, table, allowance);
  }

  /** The table's grid and the allowance. */
  public Constants describeGrid() {
    return table
        .describeGrid()
        .with("allowance_floor", allowance.floor())
        .with("allowance_quadratic", allowance.quadratic());
  }

  /** See {@link ModeTable#describeCells}. */
  public List<Optional<Constants>> describeCells() {
    return table.describeCells();
  }
}
