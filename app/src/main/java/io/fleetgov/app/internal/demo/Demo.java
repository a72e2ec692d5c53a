package io.fleetgov.app.internal.demo;

import io.fleetgov.app.internal.report.Figures;
import io.fleetgov.core.Plant;
import io.fleetgov.core.internal.BadInputException;
import io.fleetgov.core.internal.profile.DemandProfile;
import io.fleetgov.infra.internal.EmbeddedBroker;
import io.fleetgov.schemas.internal.format.JsonFiles;
import io.fleetgov.schemas.internal.kafka.Cluster;
import io.fleetgov.schemas.internal.model.ModelCatalog;
import io.fleetgov.schemas.internal.model.ModelFeed;
import io.fleetgov.schemas.internal.model.ModelPublisher;
import io.fleetgov.trainer.internal.FactoryModel;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Starts a broker and a weak model, has a {@link DemoDrive} run, and writes down what came of it.
 */
public final class Demo {
  private static final Logger LOG = LoggerFactory.getLogger(Demo.class);

  private Demo() {}

  /** Runs to the end and returns the figures. */
  public static Figures run(
      Plant plant,
      List<DemandProfile> profiles,
      double durationS,
      DataFolder folder,
      BooleanSupplier stopped) {
    long startNs = System.nanoTime();
    LOG.info("starting a Kafka broker on loopback, with its data in {}", folder.root());
    try (EmbeddedBroker broker = new EmbeddedBroker(folder.broker(), 0)) {
      Cluster cluster = broker.cluster();
      ensureModel(cluster, plant);
      try (DemoDrive drive = new DemoDrive(cluster, plant, profiles, durationS, folder, stopped)) {
        Figures figures = drive.run();
        writeModel(cluster, plant, folder.model());
        figures.with("wall_s", Math.round((System.nanoTime() - startNs) / 1e8) / 10.0);
        drive.records().writeHtml(folder.report(), figures);
        return figures
            .with("model", folder.model().toAbsolutePath().toString())
            .with("report", folder.report().toAbsolutePath().toString());
      }
    }
  }

  private static void ensureModel(Cluster cluster, Plant plant) {
    try (ModelPublisher publisher = new ModelPublisher(cluster, plant.spec())) {
      if (publisher.inService().version() == 0) {
        LOG.info("training a weak factory model on two small steps");
        publisher.publish(FactoryModel.train(plant), "factory model, trained on two small steps");
      }
    }
  }

  private static void writeModel(Cluster cluster, Plant plant, Path file) {
    ModelCatalog catalog = ModelFeed.readOnce(cluster, plant.spec());
    try {
      JsonFiles.write(file, catalog.record(catalog.inService().version()).orElseThrow());
    } catch (IOException e) {
      throw BadInputException.cannot("write", file, e);
    }
  }
}
