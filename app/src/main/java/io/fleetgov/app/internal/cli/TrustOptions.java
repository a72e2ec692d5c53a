package io.fleetgov.app.internal.cli;

import io.fleetgov.fleet.internal.release.KeyFiles;
import io.fleetgov.fleet.internal.release.Trust;
import io.fleetgov.schemas.Topics;
import io.fleetgov.schemas.internal.BadInputException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Option;

/** The flags that say whose releases a command takes. */
@FlagGroup("Keys")
final class TrustOptions {
  @Option(
      names = "--public-key",
      paramLabel = "FILE",
      showDefaultValue = CommandLine.Help.Visibility.NEVER,
      description = "Take the releases that this key has signed; may be repeated.")
  List<Path> publicKeys = new ArrayList<>();

  @Option(
      names = "--allow-unsigned",
      description = "Take releases from whoever can write to the models topic.")
  boolean allowUnsigned;

  /** For a command that runs or releases models. It also trusts {@code ownKeys}. */
  Trust require(List<byte[]> ownKeys) {
    if (!allowUnsigned && publicKeys.isEmpty() && ownKeys.isEmpty()) {
      throw new BadInputException(
          "give --public-key FILE (see 'models keygen'), or --allow-unsigned to let whoever can write to "
              + Topics.MODELS
              + " choose the model");
    }
    return trusting(ownKeys);
  }

  /** For a command that only shows releases, and says whether it checked their keys. */
  Trust optional() {
    return trusting(List.of());
  }

  private Trust trusting(List<byte[]> ownKeys) {
    if (allowUnsigned && !publicKeys.isEmpty()) {
      throw new BadInputException(
          "--allow-unsigned would make --public-key pointless; give one of them");
    }
    List<byte[]> keys =
        Stream.concat(ownKeys.stream(), publicKeys.stream().map(KeyFiles::readPublic)).toList();
    return allowUnsigned || keys.isEmpty() ? Trust.ANYONE : Trust.in(keys);
  }
}
