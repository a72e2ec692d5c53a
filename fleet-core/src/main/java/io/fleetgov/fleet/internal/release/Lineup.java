package io.fleetgov.fleet.internal.release;

import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.Sha256;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The models of the release that holds.
 *
 * @param release its number; 0 while there is none
 * @param canary the candidate that serves a share of the vehicles, if one does
 * @param shadowed the candidates that serve none
 */
public record Lineup(
    long release,
    NumberedModel inService,
    @Nullable NumberedModel canary,
    double canaryShare,
    List<NumberedModel> shadowed) {

  /** One model for the whole fleet, and no candidates. */
  public static Lineup of(long release, NumberedModel inService) {
    return new Lineup(release, inService, null, 0, List.of());
  }

  public static Lineup baseline(PlantSpec plant) {
    return of(0, NumberedModel.baseline(plant));
  }

  /**
   * A vehicle is in the canary if this is below the share. It must never change: vehicles and
   * governors of different builds have to agree.
   */
  public static double canaryRank(String vehicleId) {
    return Sha256.fraction(vehicleId);
  }

  /** The model whose commands a vehicle gets. */
  public NumberedModel serving(String vehicleId) {
    return canary != null && canaryRank(vehicleId) < canaryShare ? canary : inService;
  }

  /** Whether there are no candidates. */
  public boolean isSettled() {
    return canary == null && shadowed.isEmpty();
  }

  /** The model in service, then the candidates. */
  public List<NumberedModel> all() {
    return Stream.of(Stream.of(inService), Stream.ofNullable(canary), shadowed.stream())
        .flatMap(models -> models)
        .toList();
  }
}
