package io.fleetgov.app.internal.report;

import io.fleetgov.app.internal.verdict.FleetVerdict;
import io.fleetgov.app.internal.verdict.HistoryVerdict;
import io.fleetgov.app.internal.verdict.Verdict;
import io.fleetgov.avro.DecisionFrame;
import io.fleetgov.avro.Release;
import io.fleetgov.avro.ReleaseEvent;
import io.fleetgov.core.Plant;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.fleet.internal.release.ModelCatalog;
import io.fleetgov.fleet.internal.release.Trust;
import io.fleetgov.fleet.internal.stages.Evidence;
import io.fleetgov.fleet.internal.summary.Adoption;
import io.fleetgov.fleet.internal.summary.FleetHistory;
import io.fleetgov.fleet.internal.summary.FramePlace;
import io.fleetgov.fleet.internal.summary.Summary;
import io.fleetgov.fleet.internal.summary.VehicleSummary;
import io.fleetgov.kafka.internal.BudgetHeader;
import io.fleetgov.kafka.internal.Cluster;
import io.fleetgov.kafka.internal.release.ModelFeed;
import io.fleetgov.kafka.internal.summary.DecisionPicker;
import io.fleetgov.kafka.internal.summary.HistoryReader;
import io.fleetgov.schemas.internal.BadInputException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** Words what a {@link HistoryReader} has read, with the releases as they stand now. */
public final class FleetReport {
  private static final Duration PATIENCE = Duration.ofSeconds(60);
  private static final int CHARTED_VEHICLES = 4;

  /** A sender may make up any number of ids. */
  private static final int MAX_FAULTY_VEHICLES = 10_000;

  private final Cluster cluster;
  private final Plant plant;
  private final Trust trust;
  private final HistoryReader reader;
  private final FleetHistory history;
  private final ModelCatalog catalog;

  /** Refuses a cluster whose decisions are all of another plant. */
  public FleetReport(Cluster cluster, Plant plant, Trust trust, HistoryReader reader) {
    reader
        .otherPlant()
        .ifPresent(
            other -> {
              throw new BadInputException(
                  "the decisions are of the plant "
                      + other
                      + "; give the --parameters or --plant-jar that govern has");
            });
    this.cluster = cluster;
    this.plant = plant;
    this.trust = trust;
    this.reader = reader;
    history = reader.history;
    catalog = ModelFeed.readOnce(cluster, plant.spec(), trust);
  }

  /** Rollbacks count from {@code since} on. */
  public Figures summary(Instant since) {
    return SummaryFigures.of(history.counts())
        .with("unreadable_records", reader.unreadable())
        .with("expired_records", cluster.expired().count())
        .with("keys_checked", trust.needsKey())
        .with("model_records_refused", catalog.refusedRecords())
        .with("model_in_service", catalog.standing().getModelVersion())
        .with("release", catalog.standing().getNumber())
        .with("budget", BudgetHeader.ofLatestDecision(cluster).predictions())
        .with("governor_release", history.fleet.governor().release())
        .with("governor_records_refused", history.fleet.governor().recordsRefused())
        .with("rollbacks", rollbacks(since).count())
        .withAll(parts(plant.spec(), history, catalog));
  }

  /** The summary's lists. */
  static Figures parts(PlantSpec plant, FleetHistory history, ModelCatalog catalog) {
    SummaryFigures figures = new SummaryFigures(plant);
    List<Release> releases = catalog.releases();
    Summary total = history.total();
    return new Figures()
        .withRows("faulty_vehicles", faults(history))
        .withRows("models", figures.models(total))
        .with("applied", figures.applied(total))
        .withRows(
            "adoption",
            AdoptionFigures.of(new Adoption(releases).vehiclesByVersion(history.sightings())))
        .withRows(
            "releases",
            releases.stream()
                .map(
                    release ->
                        ReleaseHistory.describe(release, catalog)
                            .withAll(AdoptionFigures.of(release, history)))
                .toList())
        .withRows("refusals", ReleaseHistory.refusals(catalog))
        .withRows(
            "dead_letter_reasons", LetterFigures.byReason(history.counts().lettersByReason()));
  }

  /** The same records by candidate, vehicle and window, and the worst episodes. */
  public Figures detail() {
    return ShadowDetail.of(history, plant, catalog.releases(), this::pick);
  }

  /** The verdict on all that was read from {@code since} on, with what {@code more} adds. */
  public Verdict verdict(Instant since, UnaryOperator<FleetVerdict> more) {
    FleetVerdict verdict =
        HistoryVerdict.of(plant, history, rollbacks(since).toList(), catalog.standing())
            .withLostRecords(reader.unreadable(), cluster.expired().count());
    return more.apply(verdict).under(plant.spec(), catalog, trust, evidence(since));
  }

  private Stream<Release> rollbacks(Instant since) {
    return catalog.releases().stream()
        .filter(
            release ->
                release.getEvent() == ReleaseEvent.ROLLED_BACK
                    && !release.getCreated().isBefore(since));
  }

  /** A candidate is judged on its whole stage, which may have begun before the report's time. */
  private Evidence evidence(Instant since) {
    Evidence evidence = new Evidence(plant.spec(), catalog.standing());
    if (evidence.since().filter(since::isAfter).isPresent()) {
      return ModelOverview.read(cluster, plant, trust, catalog, any -> {}).evidence();
    }
    evidence.add(history.fleet);
    return evidence;
  }

  /** Writes the self-contained page of a summary with its detail, and of a few vehicles' traces. */
  public void writeHtml(Path file, Outcome outcome) {
    List<FramePlace> places =
        history.vehicles().values().stream()
            .sorted(Comparator.comparingLong(vehicle -> -vehicle.summary.counts().violations()))
            .map(FleetReport::placesToShow)
            .filter(shown -> !shown.isEmpty())
            .limit(CHARTED_VEHICLES)
            .flatMap(List::stream)
            .toList();
    VehicleTraces traces = new VehicleTraces(plant);
    DecisionPicker.inOrder(places, pick(places)).forEach(traces::add);
    HtmlReport.write(file, outcome, traces);
  }

  /** The picture under the verdict shows a violation, if there was one. */
  private static List<FramePlace> placesToShow(VehicleSummary vehicle) {
    List<FramePlace> unsafe = vehicle.places.aroundUnsafe();
    return vehicle.summary.counts().violations() > 0 && !unsafe.isEmpty()
        ? unsafe
        : vehicle.places.latest();
  }

  private Map<FramePlace, DecisionFrame> pick(List<FramePlace> places) {
    try (DecisionPicker picker = new DecisionPicker(cluster, plant.spec(), PATIENCE)) {
      return picker.pick(places);
    }
  }

  /** A row for each vehicle and fault. */
  private static List<Figures> faults(FleetHistory history) {
    return history.faultyVehicles().entrySet().stream()
        .limit(MAX_FAULTY_VEHICLES)
        .flatMap(
            vehicle ->
                vehicle.getValue().faults().entrySet().stream()
                    .map(
                        fault ->
                            new Figures()
                                .with("vehicle_id", vehicle.getKey())
                                .with("fault", fault.getKey().word())
                                .with("records", fault.getValue().records())
                                .with("samples", fault.getValue().samples())
                                .with("meaning", fault.getKey().meaning())))
        .toList();
  }
}
