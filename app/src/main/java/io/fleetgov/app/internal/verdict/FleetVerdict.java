package io.fleetgov.app.internal.verdict;

import io.fleetgov.core.PlantSpec;
import io.fleetgov.fleet.internal.release.ModelCatalog;
import io.fleetgov.fleet.internal.release.Trust;
import io.fleetgov.fleet.internal.stages.Evidence;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/** Gathers the verdict on some telemetry. A caller adds what only it knows. */
public final class FleetVerdict {
  private final Observed observed;
  private final List<Finding> safety;
  private final List<Finding> ofModel = new ArrayList<>();
  private final List<Finding> tasks;

  public FleetVerdict(PlantSpec plant, Observed observed) {
    this.observed = observed;
    safety = Safety.of(observed.counts(), observed.decided());
    tasks = VehicleTroubles.of(observed.counts(), observed.troubled(), plant);
  }

  public FleetVerdict withSafety(List<Finding> more) {
    safety.addAll(more);
    return this;
  }

  public FleetVerdict withModel(List<Finding> more) {
    ofModel.addAll(more);
    return this;
  }

  public FleetVerdict withTasks(List<Finding> more) {
    tasks.addAll(more);
    return this;
  }

  /** Telemetry that waits has not been judged, unless it is the little that always does. */
  public FleetVerdict withBacklog(long framesWaiting, int governorThreads, Instant now) {
    List<Finding> found =
        ServiceTroubles.ofGovernors(framesWaiting, governorThreads, observed, now);
    if (!found.isEmpty()) {
      safety.add(
          Finding.of(
              Tone.WATCH,
              "This leaves out %s not yet decided.",
              Wording.count(framesWaiting, "frame")));
    }
    return withTasks(found);
  }

  /** For a fleet that should still be driving. */
  public FleetVerdict withSilence(Instant now) {
    return withTasks(ServiceTroubles.ofSilence(observed.latest(), now));
  }

  /** Records on fleetgov's own topics that could not be read, or expired before they were. */
  public FleetVerdict withLostRecords(long unreadable, long expired) {
    if (unreadable + expired > 0) {
      safety.add(
          Finding.of(
              Tone.WATCH,
              "This leaves out %s that expired, or could not be read.",
              Wording.count(unreadable + expired, "record")));
    }
    if (unreadable > 0) {
      tasks.add(
          new Finding(
              Tone.ACT,
              "Some records are damaged or of another plant. Check that every service has the same --parameters."));
    }
    return this;
  }

  /** With the model that the catalog's releases have come to. {@code evidence} is of the last. */
  public Verdict under(PlantSpec plant, ModelCatalog catalog, Trust trust, Evidence evidence) {
    if (!trust.needsKey() && !catalog.releases().isEmpty()) {
      ofModel.add(
          new Finding(
              Tone.PLAIN, "With no --public-key, the releases' signatures were not checked."));
    }
    return withTasks(
            ServiceTroubles.ofRefusals(
                catalog.refusedRecords(), catalog.standing(), observed.latest()))
        .under(
            new Lineage(plant, catalog.releases(), each -> evidence.assess(each, Instant.now())));
  }

  Verdict under(Lineage lineage) {
    return withTasks(lineage.tasks())
        .withTasks(VehicleTroubles.ofLaggards(lineage.releases, observed.sightings()))
        .under(lineage.answer(observed.decided()));
  }

  public Verdict under(Answer model) {
    return new Verdict(Answer.ofSafety(safety), model.with(ofModel), Answer.ofTasks(tasks));
  }
}
