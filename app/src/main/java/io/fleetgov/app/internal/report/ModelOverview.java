package io.fleetgov.app.internal.report;

import io.fleetgov.app.internal.verdict.Finding;
import io.fleetgov.app.internal.verdict.FleetVerdict;
import io.fleetgov.app.internal.verdict.Observed;
import io.fleetgov.app.internal.verdict.Tone;
import io.fleetgov.app.internal.verdict.Verdict;
import io.fleetgov.avro.Candidate;
import io.fleetgov.avro.ModelRecord;
import io.fleetgov.avro.Release;
import io.fleetgov.avro.ReleaseEvent;
import io.fleetgov.core.Plant;
import io.fleetgov.fleet.internal.release.ModelCatalog;
import io.fleetgov.fleet.internal.release.ModelRecords;
import io.fleetgov.fleet.internal.release.Releases;
import io.fleetgov.fleet.internal.release.Trust;
import io.fleetgov.fleet.internal.stages.Assessment;
import io.fleetgov.fleet.internal.stages.DriftWatch;
import io.fleetgov.fleet.internal.stages.Evidence;
import io.fleetgov.fleet.internal.summary.Adoption;
import io.fleetgov.fleet.internal.summary.FleetSummary;
import io.fleetgov.fleet.internal.summary.Level;
import io.fleetgov.fleet.internal.summary.Sighting;
import io.fleetgov.kafka.internal.Cluster;
import io.fleetgov.kafka.internal.TopicSpan;
import io.fleetgov.kafka.internal.release.ModelFeed;
import io.fleetgov.kafka.internal.summary.SummaryListener;
import io.fleetgov.kafka.internal.summary.SummaryReader;
import io.fleetgov.schemas.Topics;
import io.fleetgov.schemas.internal.BadInputException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** The models and releases as they stand, with the candidates' evidence and who runs what. */
public final class ModelOverview {
  /** Vehicles count that were heard this long before the newest decision, or since. */
  private static final Duration RECENT = Duration.ofSeconds(60);

  private final ModelCatalog catalog;
  private final Trust trust;
  private final Evidence evidence;

  /** By version, the vehicles that run it. */
  private final Map<Long, List<String>> running;

  /** By version: the releases that are about a model, or that put it in service or take it out. */
  private final Map<Long, List<Release>> histories = new HashMap<>();

  public ModelOverview(
      ModelCatalog catalog, Trust trust, Evidence evidence, Map<String, Sighting> vehicles) {
    this.catalog = catalog;
    this.trust = trust;
    this.evidence = evidence;
    running = new Adoption(catalog.releases()).vehiclesByVersion(vehicles);
    long before = 0;
    for (Release release : catalog.releases()) {
      long now = release.getModelVersion();
      LongStream.concat(
              LongStream.of(Releases.subject(release)),
              now == before ? LongStream.empty() : LongStream.of(before, now))
          .distinct()
          .forEach(
              version ->
                  histories.computeIfAbsent(version, fresh -> new ArrayList<>()).add(release));
      before = now;
    }
  }

  /** Reads the models topic, and the summaries that bear on it. */
  public static ModelOverview read(Cluster cluster, Plant plant, Trust trust) {
    return read(cluster, plant, trust, ModelFeed.readOnce(cluster, plant.spec(), trust), any -> {});
  }

  /** The list, and the verdict on the decisions that were read for it. */
  public static Outcome listWithVerdict(Cluster cluster, Plant plant, Trust trust) {
    ModelCatalog catalog = ModelFeed.readOnce(cluster, plant.spec(), trust);
    Observed.Tally latest = new Observed.Tally(plant.spec());
    ModelOverview overview = read(cluster, plant, trust, catalog, latest::add);
    Finding scope =
        new Finding(
            Tone.PLAIN,
            "This is only of the last minute of decisions, or of a candidate's stage. 'fleetgov report' has the rest, and the telemetry that waits or was set aside.");
    Verdict verdict =
        new FleetVerdict(plant.spec(), latest.observed())
            .withSafety(List.of(scope))
            .withSilence(Instant.now())
            .under(plant.spec(), catalog, trust, overview.evidence);
    return new Outcome(overview.list(), verdict);
  }

  static ModelOverview read(
      Cluster cluster,
      Plant plant,
      Trust trust,
      ModelCatalog catalog,
      Consumer<FleetSummary> alsoTold) {
    Evidence evidence = new Evidence(plant.spec(), catalog.standing());
    Instant recent =
        TopicSpan.of(cluster, Topics.DECISIONS)
            .map(TopicSpan::last)
            .orElseGet(Instant::now)
            .minus(RECENT);
    Map<String, Sighting> vehicles = new HashMap<>();
    try (SummaryReader summaries =
        new SummaryReader(
            cluster,
            plant,
            evidence.since().filter(recent::isAfter).orElse(recent),
            Level.FIVE_SECONDS)) {
      SummaryListener listener =
          summary -> {
            evidence.add(summary);
            alsoTold.accept(summary);
            vehicles.putAll(summary.sightings());
          };
      summaries.readBefore(recent, listener);
      summaries.readToEnd(listener);
    }
    vehicles.values().removeIf(seen -> seen.atMs() < recent.toEpochMilli());
    return new ModelOverview(catalog, trust, evidence, vehicles);
  }

  /** A model that a trusted release names, or by default the one in service. */
  public static ModelRecord find(ModelCatalog catalog, @Nullable Long version) {
    long wanted = version == null ? catalog.standing().getModelVersion() : version;
    return catalog
        .record(wanted)
        .orElseThrow(
            () ->
                new BadInputException(
                    (version == null
                            ? "no model is in service"
                            : "no release names a model " + version)
                        + "; see 'models list'"));
  }

  public Evidence evidence() {
    return evidence;
  }

  public Figures list() {
    Release standing = catalog.standing();

    return new Figures()
        .with("release", standing.getNumber())
        .with("model_in_service", standing.getModelVersion())
        .with("held", standing.getHeld())
        .with("keys_checked", trust.needsKey())
        .with("model_records_refused", catalog.refusedRecords())
        .withRows("models", catalog.records().stream().map(this::summary).toList())
        .withRows("candidates", standing.getCandidates().stream().map(this::progress).toList())
        .withRows("adoption", AdoptionFigures.of(running))
        .withRows("releases", describe(catalog.releases()))
        .withRows("refusals", ReleaseHistory.refusals(catalog));
  }

  public Figures show(@Nullable Long version) {
    ModelRecord model = find(catalog, version);
    long shown = model.getVersion();
    List<Integer> layers = ModelRecords.hiddenUnits(model);

    Figures training = new Figures();
    model
        .getTraining()
        .getSchema()
        .getFields()
        .forEach(field -> training.withObject(field.name(), model.getTraining().get(field.pos())));
    return summary(model)
        .with("keys_checked", trust.needsKey())
        .with("hidden_units", layers.stream().mapToInt(Integer::intValue).sum())
        .with(
            "approximator",
            layers.isEmpty()
                ? "Gaussian process on " + model.getGpPoints().size() + " points"
                : "network of " + nameOfShape(layers))
        .with("bisection_steps", model.getBisectionSteps())
        .with("mbar", byConstraint(model, model.getMbar()))
        .with("rbar", byConstraint(model, model.getRbar()))
        .with("margins", byConstraint(model, model.getMargins()))
        .with("training", training)
        .with("scores", new Figures().withNumbers(new TreeMap<>(model.getScores())))
        .withRows(
            "candidates",
            Releases.candidate(catalog.standing(), shown).map(this::progress).stream().toList())
        .withRows("releases", describe(historyOf(shown)))
        .withLines("vehicle_ids", running.getOrDefault(shown, List.of()));
  }

  /** Such as 6x4, as {@code --hidden-units} takes it. */
  public static String nameOfShape(List<Integer> hiddenUnits) {
    return hiddenUnits.stream().map(String::valueOf).collect(Collectors.joining("x"));
  }

  private static Figures byConstraint(ModelRecord model, List<Double> values) {
    Figures figures = new Figures();
    IntStream.range(0, values.size())
        .forEach(i -> figures.with(model.getConstraintNames().get(i), values.get(i)));
    return figures;
  }

  private Figures summary(ModelRecord model) {
    return new Figures()
        .with("version", model.getVersion())
        .with("state", state(model.getVersion()))
        .with("vehicles", running.getOrDefault(model.getVersion(), List.of()).size())
        .with("created", model.getCreated())
        .with("dataset_version", model.getTraining().getDatasetVersion())
        .with(
            DriftWatch.TESTED_GAP,
            model.getScores().getOrDefault(DriftWatch.TESTED_GAP, Double.NaN));
  }

  private String state(long version) {
    Release standing = catalog.standing();
    if (version == standing.getModelVersion()) {
      return "in service";
    }
    Optional<ReleaseEvent> lastEvent =
        historyOf(version).stream().reduce((earlier, later) -> later).map(Release::getEvent);
    return Releases.candidate(standing, version)
        .map(candidate -> candidate.getStage().name().toLowerCase(Locale.ROOT))
        .orElseGet(
            () ->
                switch (lastEvent.orElse(ReleaseEvent.UNKNOWN)) {
                  // With no event, it served under a key that has been retired.
                  case PROMOTED, DEPLOYED, UNKNOWN -> "replaced";
                  case WITHDRAWN -> "withdrawn";
                  // A canary also ends when the fleet is rolled back under it.
                  default -> "rolled back";
                });
  }

  private Figures progress(Candidate candidate) {
    Assessment assessment = evidence.assess(candidate, Instant.now());
    return new Figures()
        .with("version", candidate.getVersion())
        .with("stage", candidate.getStage().name().toLowerCase(Locale.ROOT))
        .with("since", candidate.getSince())
        .with("samples", assessment.samples())
        .with("verdict", assessment.outcome().name().toLowerCase(Locale.ROOT))
        .with("approval", Releases.needsApproval(evidence.release()) ? "manual" : "auto")
        .with("reason", assessment.reason());
  }

  private List<Release> historyOf(long version) {
    return histories.getOrDefault(version, List.of());
  }

  private List<Figures> describe(List<Release> releases) {
    return releases.stream().map(release -> ReleaseHistory.describe(release, catalog)).toList();
  }
}
