package io.fleetgov.app.internal.dashboard;

import io.fleetgov.app.internal.report.AdoptionFigures;
import io.fleetgov.app.internal.report.Figures;
import io.fleetgov.app.internal.report.LetterFigures;
import io.fleetgov.app.internal.report.SummaryFigures;
import io.fleetgov.avro.Release;
import io.fleetgov.fleet.internal.summary.Adoption;
import io.fleetgov.fleet.internal.summary.RecentFleet;
import io.fleetgov.fleet.internal.summary.RecentVehicle;
import io.fleetgov.fleet.internal.summary.Summary;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** The figures of the fleet's page. */
final class FleetView {
  static final int VEHICLE_ROWS = 25;

  /** How long after a slot's end its decisions have been committed and read. */
  private static final long SETTLING_MS = 1_500;

  private record Ranked(RecentVehicle vehicle, RecentVehicle.Standing standing) {}

  private final RecentFleet fleet;
  private final Adoption adoption;

  FleetView(RecentFleet fleet, List<Release> releases) {
    this.fleet = fleet;
    adoption = new Adoption(releases);
  }

  /** Of the vehicles, only those count whose id contains {@code search}, whatever its case. */
  Figures figures(String search) {
    RecentVehicle.Standing total = RecentVehicle.Standing.of(fleet.total());
    long settled = fleet.span.slotOf(System.currentTimeMillis() - SETTLING_MS) - 1;
    String wanted = search.toLowerCase(Locale.ROOT);
    List<Ranked> matching =
        fleet.vehicles().values().stream()
            .filter(
                vehicle -> wanted.isEmpty() || vehicle.id.toLowerCase(Locale.ROOT).contains(wanted))
            .map(vehicle -> new Ranked(vehicle, vehicle.total()))
            .sorted(
                Comparator.comparing(Ranked::standing, RecentVehicle.Standing.BY_TROUBLE)
                    .thenComparing(ranked -> ranked.vehicle.id))
            .toList();
    return describe(total)
        .with("samples_per_s", rate(settled))
        .with("vehicles_heard", fleet.vehicles().size())
        .with("vehicles_capped", fleet.vehicles().size() == RecentFleet.MAX_VEHICLES)
        .with("vehicles_matching", matching.size())
        .withRows("throughput", throughput(settled))
        .withRows("dead_letter_reasons", LetterFigures.byReason(total.counts().lettersByReason()))
        .withRows(
            "vehicles",
            matching.stream().limit(VEHICLE_ROWS).map(ranked -> describe(ranked.vehicle)).toList());
  }

  Figures describe(RecentVehicle vehicle) {
    return new Figures()
        .with("vehicle_id", vehicle.id)
        .withAll(
            AdoptionFigures.version(adoption.versionOf(vehicle.id, vehicle.sighting().release())))
        .with("last_seen", vehicle.lastSeen())
        .withAll(describe(vehicle.total()));
  }

  private static Figures describe(RecentVehicle.Standing standing) {
    return SummaryFigures.of(standing.counts())
        .with("proposal_rmse_a", standing.proposalGap().value());
  }

  /** A slot that is still filling would look like a drop. */
  private List<Figures> throughput(long settled) {
    return LongStream.rangeClosed(
            fleet.slots().isEmpty() ? Long.MAX_VALUE : fleet.slots().firstKey(),
            Math.min(settled, fleet.span.last() + 1))
        .mapToObj(
            slot ->
                new Figures()
                    .with("start", fleet.span.startOf(slot))
                    .with("samples_per_s", rate(slot))
                    .withAll(incidents(fleet.slots().get(slot))))
        .toList();
  }

  private static Figures incidents(@Nullable Summary slot) {

    return new Figures()
        .with("applied_violations", slot == null ? 0 : slot.counts().appliedViolations())
        .with("proposal_violations", slot == null ? 0 : slot.caughtByTheGuard());
  }

  private double rate(long slot) {
    Summary sums = fleet.slots().get(slot);
    return sums == null ? 0 : (double) sums.counts().decided() / fleet.span.slot().toSeconds();
  }
}
