package io.fleetgov.core.internal.modes;

import io.fleetgov.core.Plant;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.Uncertainty;
import io.fleetgov.core.internal.robust.RobustPlant;
import io.fleetgov.core.internal.traits.PlantTraits;
import java.util.Optional;

/** One plant's test for ending predictions early. It is immutable, and made once for a plant. */
public final class EarlyEnd {
  private static final PlantCache<Optional<EarlyEnd>> MADE = new PlantCache<>(EarlyEnd::make);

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

  private static Optional<EarlyEnd> make(Plant plant) {
    if (plant instanceof RobustPlant robust) {
      Uncertainty uncertainty = robust.measured().uncertainty().orElseThrow();
      return surveyed(
          new BiasedPlant(robust.measured(), uncertainty.biasedState()), uncertainty.maxBias());
    }
    BiasedPlant unbiased = new BiasedPlant(plant, BiasedPlant.NONE);
    return PlantTraits.hasProvedEarlyEnd(plant)
        ? Optional.of(new EarlyEnd(plant.spec(), new ModeTable(unbiased, 0), Allowance.LEAST))
        : surveyed(unbiased, 0);
  }

  private static Optional<EarlyEnd> surveyed(BiasedPlant plant, double maxBias) {
    try {
      ModeTable table = new ModeTable(plant, maxBias);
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
}
