package io.fleetgov.app.internal.cli;

import io.fleetgov.app.internal.report.Figures;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.Text;
import io.fleetgov.fleet.internal.release.Lineup;
import io.fleetgov.fleet.internal.release.ModelCatalog;
import io.fleetgov.fleet.internal.release.NumberedModel;
import io.fleetgov.fleet.internal.release.Trust;
import io.fleetgov.kafka.internal.Cluster;
import io.fleetgov.kafka.internal.release.ModelFeed;
import io.fleetgov.kafka.internal.release.PackageTopic;
import io.fleetgov.schemas.Topics;
import io.fleetgov.schemas.internal.BadInputException;
import io.fleetgov.schemas.internal.files.AtomicFile;
import io.fleetgov.schemas.internal.format.Columns;
import io.fleetgov.trainer.internal.ecu.EcuExport;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Copies the standing release's package to a file, for {@code models export}. */
final class PackageExport {
  private PackageExport() {}

  /** Returns what the command prints. */
  static Figures write(Cluster cluster, PlantSpec plant, Trust trusted, Path out) {
    ModelCatalog catalog = ModelFeed.readOnce(cluster, plant, trusted);
    Lineup standing = catalog.lineup();
    if (catalog.successorKey().isPresent()) {
      throw new BadInputException(
          "the key has been rotated; give " + catalog.successorKey().get() + " as --public-key");
    }
    if (standing.release() == 0) {
      throw new BadInputException("there is no trusted release yet; see 'models list'");
    }
    PackageTopic.Found found =
        new PackageTopic(cluster, plant, trusted)
            .latest()
            .filter(latest -> latest.opened().release() == standing.release())
            .orElseThrow(
                () ->
                    new BadInputException(
                        Text.format(
                            "release %d has no package that this user can read on %s; a running 'train' sends one, once the topic and its ACLs exist",
                            standing.release(), Topics.PACKAGES)));
    try {
      AtomicFile.write(out, stream -> stream.write(Columns.toBytes(found.bytes())));
    } catch (IOException e) {
      throw BadInputException.cannot("write", out, e);
    }
    List<String> warnings = new ArrayList<>();
    if (found.opened().signers().isEmpty()) {
      warnings.add("it is not signed, so the C library will refuse it");
    }
    for (NumberedModel model :
        Stream.concat(Stream.of(standing.inService()), Stream.ofNullable(standing.canary()))
            .toList()) {
      EcuExport.obstacle(model.model())
          .ifPresent(
              why ->
                  warnings.add("C governors will not run model " + model.version() + ": " + why));
    }
    Figures figures =
        new Figures()
            .with("release", standing.release())
            .with("version", standing.inService().version());
    NumberedModel canary = standing.canary();
    if (canary != null) {
      figures.with("canary_version", canary.version()).with("canary_share", standing.canaryShare());
    }
    return figures
        .with("format", "package")
        .with("bytes", found.bytes().remaining())
        .with("out", out.toString())
        .withLines("warnings", warnings);
  }
}
