package io.fleetgov.app.internal.cli;

import io.fleetgov.core.PlantSpec;
import io.fleetgov.fleet.internal.release.KeyFiles;
import io.fleetgov.fleet.internal.release.Signer;
import io.fleetgov.fleet.internal.release.Trust;
import io.fleetgov.kafka.internal.Cluster;
import io.fleetgov.kafka.internal.release.ModelPublisher;
import io.fleetgov.schemas.internal.BadInputException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags of the commands that make releases. */
@FlagGroup("Keys")
final class SigningOptions {
  /** Whose releases a command builds on, and how it signs its own. */
  record Keys(Trust trust, Signer signer) {
    ModelPublisher publisher(Cluster cluster, PlantSpec plant) {
      return new ModelPublisher(cluster, plant, trust, signer);
    }
  }

  @Option(
      names = "--signing-key",
      paramLabel = "FILE",
      showDefaultValue = CommandLine.Help.Visibility.NEVER,
      description = "Sign releases with this private key; may be repeated, to rotate keys.")
  List<Path> signingKeys = new ArrayList<>();

  @Mixin TrustOptions trust;

  Keys read() {
    if (signingKeys.isEmpty() && !trust.allowUnsigned) {
      throw new BadInputException(
          "give --signing-key FILE (see 'models keygen'), or --allow-unsigned to make releases that are not signed");
    }
    Limits.within("the number of --signing-key files", signingKeys.size(), 0, Signer.MAX_KEYS);
    Signer signer = new Signer(signingKeys.stream().map(KeyFiles::readPrivate).toList());
    return new Keys(trust.require(signer.publicKeys()), signer);
  }
}
