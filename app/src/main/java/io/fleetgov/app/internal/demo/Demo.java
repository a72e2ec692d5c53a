package io.fleetgov.app.internal.demo;

import io.fleetgov.app.internal.dashboard.Dashboard;
import io.fleetgov.app.internal.report.Figures;
import io.fleetgov.app.internal.report.FleetReport;
import io.fleetgov.app.internal.report.Outcome;
import io.fleetgov.app.internal.verdict.Finding;
import io.fleetgov.app.internal.verdict.Safety;
import io.fleetgov.app.internal.verdict.Tone;
import io.fleetgov.app.internal.verdict.Verdict;
import io.fleetgov.avro.DatasetSnapshot;
import io.fleetgov.avro.ModelRecord;
import io.fleetgov.core.Plant;
import io.fleetgov.core.internal.Budget;
import io.fleetgov.core.internal.loop.Scenario;
import io.fleetgov.core.internal.robust.StateEstimation;
import io.fleetgov.dataset.internal.DatasetFolder;
import io.fleetgov.fleet.internal.release.KeyFiles;
import io.fleetgov.fleet.internal.release.ModelCatalog;
import io.fleetgov.fleet.internal.release.Refusal;
import io.fleetgov.fleet.internal.release.Signer;
import io.fleetgov.fleet.internal.release.Trust;
import io.fleetgov.infra.internal.EmbeddedBroker;
import io.fleetgov.infra.internal.TopicSafeguards;
import io.fleetgov.kafka.internal.Cluster;
import io.fleetgov.kafka.internal.Worker;
import io.fleetgov.kafka.internal.release.ModelPublisher;
import io.fleetgov.schemas.internal.BadInputException;
import io.fleetgov.schemas.internal.format.JsonFiles;
import io.fleetgov.trainer.internal.FactoryModel;
import io.fleetgov.trainer.internal.Recipe;
import io.fleetgov.trainer.internal.Rollout;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Starts a broker and a weak model, has a {@link DemoScript} run, and writes down what came of it.
 */
public final class Demo {
  private static final Logger LOG = LoggerFactory.getLogger(Demo.class);

  /**
   * What is driven, how it is trained on, and which fault is staged on the way, if any. With {@code
   * dashboard}, the demo serves one, and does not end by itself.
   */
  public record Plan(
      List<Scenario> scenarios,
      Budget budget,
      Recipe recipe,
      double durationS,
      @Nullable Drill drill,
      Dashboard.@Nullable Settings dashboard) {}

  private Demo() {}

  /** Drives to the end, and hands the figures to {@code results}. */
  public static void run(
      StateEstimation estimation,
      Plan plan,
      DataFolder folder,
      BooleanSupplier stopped,
      Consumer<Outcome> results) {
    long startNs = System.nanoTime();
    Optional.ofNullable(plan.dashboard).ifPresent(Dashboard.Settings::requireFreePort);
    LOG.info("starting a Kafka broker on loopback, with its data in {}", folder.root());
    try (EmbeddedBroker broker = new EmbeddedBroker(folder.broker(), 0)) {
      // An earlier version may have made this folder's topics.
      TopicSafeguards.apply(broker.cluster());
      Signer signer = ensureSignedModel(broker.cluster(), estimation.plant(), folder.signingKey());
      try (Pipeline pipeline =
          new Pipeline(broker.cluster(), estimation, plan.budget, plan.recipe, folder, signer)) {
        Optional<String> url = Optional.ofNullable(plan.dashboard).map(pipeline::startDashboard);
        Outcome outcome = drive(pipeline, plan, folder, stopped, startNs);
        url.ifPresent(
            page ->
                outcome
                    .figures()
                    .with("dashboard", page)
                    .with("bootstrap_server", broker.cluster().bootstrapServers()));
        results.accept(outcome);
        url.ifPresent(page -> serve(pipeline, page, stopped));
      }
    }
  }

  private static Outcome drive(
      Pipeline pipeline, Plan plan, DataFolder folder, BooleanSupplier stopped, long startNs) {
    try (DemoDrive drive = new DemoDrive(pipeline, plan, stopped)) {
      DatasetSnapshot dataset = new DemoScript(pipeline, drive).run(plan.drill == Drill.BAD_MODEL);
      writeModel(pipeline.publisher.read(), folder.model());
      FleetReport report =
          new FleetReport(pipeline.cluster, pipeline.plant, pipeline.trust, drive.records);
      Optional<Learning> learning = Learning.of(pipeline, plan.scenarios.get(0));
      Figures figures =
          new Figures()
              .with("samples_sent", drive.samplesSent())
              .withAll(drive.audit())
              .withAll(report.summary(drive.start))
              .with("plant_violations", drive.excursions().violations())
              .withNumbers(drive.excursions().peaks())
              .withAll(learning.map(Learning::figures).orElseGet(Figures::new))
              .with("dataset_rows", DatasetFolder.rows(dataset))
              .with("wall_s", Math.round((System.nanoTime() - startNs) / 1e8) / 10.0);
      List<Finding> truth = Safety.ofSimulator(drive.excursions(), pipeline.plant.spec());
      Verdict verdict =
          report.verdict(
              drive.start,
              more ->
                  more.withSafety(truth)
                      .withModel(learning.map(Learning::finding).stream().toList())
                      .withTasks(truth.isEmpty() ? List.of() : List.of(remedy(pipeline))));
      report.writeHtml(folder.report(), new Outcome(report.detail().withAll(figures), verdict));
      return new Outcome(
          figures
              .with("model", folder.model().toAbsolutePath().toString())
              .with("report", folder.report().toAbsolutePath().toString()),
          verdict);
    }
  }

  private static Finding remedy(Pipeline pipeline) {
    return new Finding(
        Tone.ACT,
        pipeline.estimation.robust()
            ? "The margins do not cover this plant. Fit its parameters with 'fleetgov fit', or widen the margins."
            : "Add --robust, which keeps margins for noise and for a plant that differs from its model.");
  }

  /** The fleet does not drive on: left overnight, it would fill the disk. */
  private static void serve(Pipeline pipeline, String url, BooleanSupplier stopped) {
    LOG.info("the drive is over, and the dashboard stays at {} until Ctrl-C", url);
    while (!stopped.getAsBoolean()) {
      pipeline.checkHealth();
      Worker.pause(Duration.ofMillis(100));
    }
  }

  /** A folder that has no key yet gets one, which takes over whatever releases it holds. */
  private static Signer ensureSignedModel(Cluster cluster, Plant plant, Path keyFile) {
    boolean hasKey = Files.exists(keyFile);
    Signer signer =
        new Signer(List.of(hasKey ? KeyFiles.readPrivate(keyFile) : KeyFiles.create(keyFile)));
    Trust trust = hasKey ? Trust.in(signer.publicKeys()) : Trust.ANYONE;
    try (ModelPublisher publisher = new ModelPublisher(cluster, plant.spec(), trust, signer)) {
      if (publisher.read().lineup().release() == 0
          && publisher.read().refusals().containsKey(Refusal.Kind.WRONG_PLANT)) {
        throw new BadInputException(
            "the data folder is that of another plant; choose another --data-dir");
      } else if (publisher.read().lineup().inService().version() == 0) {
        LOG.info("training a weak factory model on two small steps");
        ModelRecord.Builder factory = FactoryModel.train(plant);
        publisher
            .publish(draft -> draft.deploy(factory, "factory model, trained on two small steps"))
            .ifPresent(Rollout::announce);
      } else if (!publisher.hasSignedStanding()) {
        publisher
            .publish(draft -> draft.renew("signed with the demo's key"))
            .ifPresent(Rollout::announce);
      }
    }
    return signer;
  }

  private static void writeModel(ModelCatalog catalog, Path file) {
    try {
      JsonFiles.write(file, catalog.record(catalog.standing().getModelVersion()).orElseThrow());
    } catch (IOException e) {
      throw BadInputException.cannot("write", file, e);
    }
  }
}
