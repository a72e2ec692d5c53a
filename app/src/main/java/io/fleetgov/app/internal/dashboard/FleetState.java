package io.fleetgov.app.internal.dashboard;

import io.fleetgov.app.internal.report.Figures;
import io.fleetgov.app.internal.report.LetterFigures;
import io.fleetgov.app.internal.verdict.FleetVerdict;
import io.fleetgov.app.internal.verdict.Observed;
import io.fleetgov.app.internal.verdict.VehicleTroubles;
import io.fleetgov.app.internal.verdict.Verdict;
import io.fleetgov.avro.DatasetSnapshot;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.fleet.internal.release.ModelCatalog;
import io.fleetgov.fleet.internal.release.Releases;
import io.fleetgov.fleet.internal.release.Trust;
import io.fleetgov.fleet.internal.stages.Evidence;
import io.fleetgov.fleet.internal.summary.Adoption;
import io.fleetgov.fleet.internal.summary.Counts;
import io.fleetgov.fleet.internal.summary.FleetSummary;
import io.fleetgov.fleet.internal.summary.FramePlace;
import io.fleetgov.fleet.internal.summary.Level;
import io.fleetgov.fleet.internal.summary.RecentFleet;
import io.fleetgov.fleet.internal.summary.Span;
import io.fleetgov.fleet.internal.summary.Summary;
import io.fleetgov.kafka.internal.DeadLetterBox;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** All that the records have told so far. One thread adds to it, and any may ask. */
final class FleetState {
  /** A vehicle's figures, and where the decisions for its charts stand. */
  record VehicleView(Figures figures, List<FramePlace> places) {}

  private static final int LETTERS_KEPT = 10;

  /** Thread-safe itself. */
  final ModelCatalog catalog;

  private final PlantSpec plant;
  private final Trust trust;
  private final RecentFleet fleet;
  private final Evidence evidence;
  private final DatasetView dataset;

  /** The newest first. */
  private final Deque<Map.Entry<Instant, Figures>> latestLetters = new ArrayDeque<>();

  private Observed.@Nullable Latest latest;

  FleetState(PlantSpec plant, Trust trust, Duration span) {
    this.plant = plant;
    this.trust = trust;
    catalog = new ModelCatalog(plant, trust);
    fleet = new RecentFleet(plant, new Span(span));
    evidence = new Evidence(plant, Releases.none());
    dataset = new DatasetView(plant);
  }

  synchronized void reach(Instant newest) {
    fleet.reach(newest.toEpochMilli());
  }

  synchronized Instant spanStart() {
    return fleet.span.startOf(fleet.span.first());
  }

  /** A candidate's stage may have begun before the span. */
  synchronized Instant decisionsNeededFrom() {
    return evidence.since().filter(spanStart()::isAfter).orElseGet(this::spanStart);
  }

  /** Takes up the release that the catalog has come to. */
  synchronized void followRelease() {
    evidence.follow(catalog.standing());
  }

  synchronized void add(FleetSummary summary) {
    evidence.add(summary);
    fleet.add(summary);
    latest = summary.vehicles().isEmpty() ? latest : Observed.Latest.of(latest, summary);
  }

  /** The longest summaries that each lie within one slot. */
  Level longestLevel() {
    return Level.within(fleet.span.slot());
  }

  synchronized void addLetter(DeadLetterBox.Entry entry) {
    fleet.addLetter(
        Summary.of(entry.letter(), entry.faults(), plant),
        DeadLetterBox.vehicleOf(entry.letter()),
        entry.time().toEpochMilli());
    latestLetters.addFirst(Map.entry(entry.time(), LetterFigures.describe(entry)));
    if (latestLetters.size() > LETTERS_KEPT) {
      latestLetters.removeLast();
    }
  }

  synchronized void addSnapshot(DatasetSnapshot snapshot) {
    dataset.add(snapshot);
  }

  synchronized void addUnreadable(long timestampMs) {
    fleet.addUnreadable(timestampMs);
  }

  synchronized int vehicles() {
    return fleet.vehicles().size();
  }

  synchronized Figures span() {
    return new Figures()
        .with("slot_s", fleet.span.slot().toSeconds())
        .with("span_s", Span.SLOTS * fleet.span.slot().toSeconds())
        .withOptional(
            "span_end",
            Optional.ofNullable(fleet.slots().lastEntry())
                .map(any -> fleet.span.startOf(fleet.span.last() + 1)))
        .with("unreadable_records", fleet.unreadable())
        .with("plant", plant.id());
  }

  synchronized Figures fleet(String search) {
    return new FleetView(fleet, catalog.releases())
        .figures(search)
        .withRows(
            "latest_letters",
            latestLetters.stream()
                .filter(letter -> !letter.getKey().isBefore(spanStart()))
                .map(Map.Entry::getValue)
                .toList());
  }

  synchronized Figures models() {
    // The stages' progress is asked of the very release that is listed.
    synchronized (catalog) {
      followRelease();
      return ModelsView.of(fleet, plant, catalog, trust, evidence);
    }
  }

  /** Of the fleet in the span, with what {@code more} adds. */
  synchronized Verdict verdict(UnaryOperator<FleetVerdict> more) {
    Summary total = fleet.total();
    Counts counts = total.counts();
    Map<String, Counts> troubled = new HashMap<>();
    if (Observed.isTroubled(counts)) {
      fleet.vehicles().forEach((id, vehicle) -> troubled.put(id, vehicle.total().counts()));
    }
    FleetVerdict verdict =
        new FleetVerdict(plant, new Observed(counts, total, troubled, fleet.sightings(), latest))
            .withLostRecords(fleet.unreadable(), 0)
            .withSilence(Instant.now());
    synchronized (catalog) {
      followRelease();
      return more.apply(verdict).under(plant, catalog, trust, evidence);
    }
  }

  /** The same of one vehicle. Empty if it was not heard in the span. */
  synchronized Optional<Verdict> verdictOn(String id, UnaryOperator<FleetVerdict> more) {
    return Optional.ofNullable(fleet.vehicles().get(id))
        .map(
            vehicle -> {
              Counts counts = vehicle.total().counts();
              long version =
                  new Adoption(catalog.releases()).versionOf(id, vehicle.sighting().release());
              return more.apply(
                      new FleetVerdict(
                          plant,
                          new Observed(
                              counts,
                              new Summary(plant),
                              Map.of(id, counts),
                              fleet.sightings(),
                              latest)))
                  .under(VehicleTroubles.ofModel(id, version, catalog.standing()));
            });
  }

  synchronized Figures dataset() {
    return dataset.figures();
  }

  /**
   * Empty for a vehicle that was not heard in the span. Unless {@code at} is "latest" or "unsafe",
   * its charts show its last violation if it has one, as its verdict does.
   */
  synchronized Optional<VehicleView> vehicle(String id, String at) {
    return Optional.ofNullable(fleet.vehicles().get(id))
        .map(
            vehicle -> {
              Counts counts = vehicle.total().counts();
              boolean unsafe = counts.mayBeUnsafe() && !vehicle.places.aroundUnsafe().isEmpty();
              boolean atUnsafe =
                  unsafe
                      && (at.equals("unsafe") || (counts.violations() > 0 && !at.equals("latest")));
              Figures figures =
                  new FleetView(fleet, catalog.releases())
                      .describe(vehicle)
                      .with("has_unsafe", unsafe)
                      .with("at_unsafe", atUnsafe);
              return new VehicleView(
                  figures, atUnsafe ? vehicle.places.aroundUnsafe() : vehicle.places.latest());
            });
  }
}
