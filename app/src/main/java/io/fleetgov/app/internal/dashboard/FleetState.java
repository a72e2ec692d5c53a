package io.fleetgov.app.internal.dashboard;

import io.fleetgov.app.internal.report.Figures;
import io.fleetgov.avro.DatasetSnapshot;
import io.fleetgov.avro.DecisionFrame;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.fleet.internal.release.ModelCatalog;
import io.fleetgov.fleet.internal.release.Releases;
import io.fleetgov.fleet.internal.release.Trust;
import io.fleetgov.fleet.internal.stages.Evidence;
import io.fleetgov.kafka.internal.DeadLetterBox;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** All that the records have told so far. One thread adds to it, and any may ask. */
final class FleetState {
  /** A vehicle's figures, and where the decisions for its charts stand. */
  record Sighting(Figures figures, List<FramePlaces.Place> places) {}

  /** Thread-safe itself. */
  final ModelCatalog catalog;

  private final PlantSpec plant;
  private final Trust trust;
  private final RecentFleet fleet;
  private final Evidence evidence;
  private final DatasetView dataset;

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

  synchronized void addDecisions(DecisionFrame frame, ConsumerRecord<?, ?> record) {
    evidence.add(frame, Instant.ofEpochMilli(record.timestamp()));
    fleet.add(frame, record);
  }

  synchronized void addLetter(DeadLetterBox.Entry entry) {
    fleet.add(entry);
  }

  synchronized void addSnapshot(DatasetSnapshot snapshot) {
    dataset.add(snapshot);
  }

  synchronized void addUnreadable(long timestampMs) {
    fleet.addUnreadable(timestampMs);
  }

  synchronized int vehicles() {
    return fleet.vehicles.size();
  }

  synchronized Figures span() {
    return new Figures()
        .with("slot_s", fleet.span.slotS())
        .with("span_s", Span.SLOTS * fleet.span.slotS())
        .withOptional(
            "span_end",
            Optional.ofNullable(fleet.slots.lastEntry())
                .map(any -> fleet.span.startOf(fleet.span.last() + 1)))
        .with(
            "unreadable_records",
            fleet.slots.values().stream().mapToLong(slot -> slot.unreadable).sum())
        .with("plant", plant.id());
  }

  synchronized Figures fleet(String search) {
    return new FleetView(fleet, catalog.releases()).figures(search);
  }

  synchronized Figures models() {
    // The stages' progress is asked of the very release that is listed.
    synchronized (catalog) {
      followRelease();
      return ModelsView.of(fleet, catalog, trust, evidence);
    }
  }

  synchronized Figures dataset() {
    return dataset.figures();
  }

  /** Empty for a vehicle that was not heard in the span. */
  synchronized Optional<Sighting> vehicle(String id, boolean aroundUnsafe) {
    return Optional.ofNullable(fleet.vehicles.get(id))
        .map(
            vehicle -> {
              boolean unsafe =
                  vehicle.total().isUnsafe() && !vehicle.places.aroundUnsafe().isEmpty();
              Figures figures =
                  new FleetView(fleet, catalog.releases())
                      .describe(vehicle)
                      .with("has_unsafe", unsafe);
              return new Sighting(
                  figures,
                  unsafe && aroundUnsafe ? vehicle.places.aroundUnsafe() : vehicle.places.latest());
            });
  }
}
