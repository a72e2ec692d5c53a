package io.fleetgov.dataset.internal;

import io.fleetgov.core.internal.Text;
import io.fleetgov.schemas.internal.BadInputException;
import io.fleetgov.schemas.internal.files.Folders;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.OptionalLong;
import java.util.Set;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * The dataset versions that must not be pruned, as empty files whose names say why. The trainer
 * sets them, since it alone knows which releases to trust.
 */
public final class Pins {
  private static final Pattern NAME =
      Pattern.compile("(\\d{1,18})\\.(?:release-(\\d{1,18})|round-.+)");

  /** After this long, a round's pin was left by a trainer that died. */
  private static final Duration LONGEST_ROUND = Duration.ofDays(1);

  private final Path folder;

  /** Lifts a pin when closed. */
  public interface Lease extends AutoCloseable {
    @Override
    void close();
  }

  private record Pin(Path file, long version, OptionalLong release) {}

  Pins(Path folder) {
    this.folder = folder;
  }

  /**
   * Pins what the models of a release were trained on, in place of the pins of earlier releases.
   */
  public void holdFor(long release, Set<Long> versions) {
    versions.forEach(version -> create(Text.format("%08d.release-%d", version, release)));
    list().stream()
        .filter(pin -> pin.release.orElse(release) < release)
        .forEach(pin -> delete(pin.file));
  }

  /** Pins a version for one round of training. */
  public Lease lease(long version) {
    Path file = create(Text.format("%08d.round-%s", version, UUID.randomUUID()));
    return () -> delete(file);
  }

  public Set<Long> versions() {
    return list().stream().map(Pin::version).collect(Collectors.toSet());
  }

  void dropAbandonedLeases() {
    long oldestMs = System.currentTimeMillis() - LONGEST_ROUND.toMillis();
    list().stream()
        .filter(pin -> pin.release.isEmpty() && pin.file.toFile().lastModified() < oldestMs)
        .forEach(pin -> delete(pin.file));
  }

  private List<Pin> list() {
    return Folders.namesIn(folder).stream()
        .map(NAME::matcher)
        .filter(Matcher::matches)
        .map(
            name ->
                new Pin(
                    folder.resolve(name.group()),
                    Long.parseLong(name.group(1)),
                    name.group(2) == null
                        ? OptionalLong.empty()
                        : OptionalLong.of(Long.parseLong(name.group(2)))))
        .toList();
  }

  private Path create(String name) {
    try {
      return Files.write(Files.createDirectories(folder).resolve(name), new byte[0]);
    } catch (IOException e) {
      throw BadInputException.cannot("write to", folder, e);
    }
  }

  private void delete(Path file) {
    try {
      Files.deleteIfExists(file);
    } catch (IOException e) {
      throw BadInputException.cannot("write to", folder, e);
    }
  }
}
