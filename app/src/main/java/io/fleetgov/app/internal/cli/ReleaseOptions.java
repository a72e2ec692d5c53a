package io.fleetgov.app.internal.cli;

import io.fleetgov.app.internal.report.ReleaseHistory;
import io.fleetgov.avro.Release;
import io.fleetgov.fleet.internal.release.ReleaseDraft;
import io.fleetgov.kafka.internal.Cluster;
import io.fleetgov.kafka.internal.release.ModelPublisher;
import io.fleetgov.schemas.internal.BadInputException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** What the operator's commands share that each make one release. */
final class ReleaseOptions {
  private static final int MAX_REASON_CHARS = 1_000;

  @Option(names = "--reason", paramLabel = "TEXT", description = "Why, for the history.")
  @Nullable String reason;

  @Mixin SigningOptions signing;
  @Mixin PlantOptions chosen;
  @Mixin KafkaOptions kafka;
  @Mixin OutputOptions output;

  /** Prints the release that {@code change} makes. */
  void publish(Cluster cluster, SigningOptions.Keys keys, Consumer<ReleaseDraft> change) {
    try (ModelPublisher publisher = keys.publisher(cluster, chosen.spec())) {
      Release release =
          publisher
              .publish(
                  draft -> {
                    if (!publisher.sharesKeyWithStanding()) {
                      // A trainer that lacks this key would not see the release, and undo it with
                      // its next.
                      throw new BadInputException(
                          "the standing release is not signed by this key; give its key too as --signing-key, or first restart train with the new one");
                    }
                    change.accept(draft);
                  })
              .orElseThrow();
      output.print(
          ReleaseHistory.describe(release, publisher.read())
              .with("package_sent", publisher.hasSentPackage()));
    }
  }

  /** What the history says of a change, with the operator's own words. */
  String reason(String facts) {
    if (reason != null) {
      Limits.within("the length of --reason", reason.length(), 1, MAX_REASON_CHARS);
    }
    return facts + (reason == null ? "" : ": " + reason);
  }
}
