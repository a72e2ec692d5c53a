package io.fleetgov.fleet.internal.summary;

import io.fleetgov.avro.DecisionFrame;
import io.fleetgov.avro.ModelDecisions;
import io.fleetgov.fleet.internal.evaluation.DecisionRecords;
import io.fleetgov.schemas.internal.format.Packer;
import io.fleetgov.schemas.internal.format.Unpacker;
import java.util.Arrays;
import java.util.List;

/**
 * What some frames have in common, so that all models' sums on them are of the very same samples.
 *
 * @param release the governor's
 * @param vehicleRelease the vehicle's, or the governor's if that is earlier; -1 if it is not known
 * @param fleetVersion the model in service
 * @param servedVersion the model that decided: that one, or the canary
 * @param versionsRun those that were held against labels; none for frames without labels
 * @param held whether each frame has a sample on which no command was admissible
 */
public record Circumstances(
    long release,
    long vehicleRelease,
    long fleetVersion,
    long servedVersion,
    List<Long> versionsRun,
    boolean held) {
  /** Those of dead letters. */
  static final Circumstances NONE = new Circumstances(-1, -1, 0, 0, List.of(), false);

  static Circumstances of(DecisionFrame frame) {
    return new Circumstances(
        frame.getRelease(),
        Math.max(-1, Math.min(frame.getRelease(), frame.getVehicleRelease())),
        DecisionRecords.fleetVersion(frame),
        frame.getModelVersion(),
        DecisionRecords.isLabelled(frame)
            ? DecisionRecords.models(frame).stream().map(ModelDecisions::getModelVersion).toList()
            : List.of(),
        DecisionRecords.hasSampleWithNoWayOut(frame));
  }

  /** Each model that ran beside the one in service. */
  List<Comparison.Pair> pairs() {
    return versionsRun.size() < 2 || !versionsRun.contains(fleetVersion)
        ? List.of()
        : versionsRun.stream()
            .filter(version -> version != fleetVersion)
            .map(version -> new Comparison.Pair(version, fleetVersion))
            .toList();
  }

  void write(Packer out) {
    out.whole(release)
        .whole(vehicleRelease)
        .whole(fleetVersion)
        .whole(servedVersion)
        .whole(versionsRun.size());
    versionsRun.forEach(out::whole);
    out.truth(held);
  }

  static Circumstances read(Unpacker in) {
    return new Circumstances(
        in.whole(), in.whole(), in.whole(), in.whole(), readVersions(in), in.truth());
  }

  private static List<Long> readVersions(Unpacker in) {
    Long[] versions = new Long[in.count()];
    Arrays.setAll(versions, any -> in.whole());
    return List.of(versions);
  }
}
