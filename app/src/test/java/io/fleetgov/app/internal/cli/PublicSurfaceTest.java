package io.fleetgov.app.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;

/** Holds the list of what programs may rely on against the build. */
class PublicSurfaceTest {
  private static final Path LIST = Path.of("src/test/resources/public-surface.txt");

  @Test
  void theBuildHasAllThatIsListedAndNoMore() throws Exception {
    SortedSet<String> built = PublicSurface.lines();
    Path asBuilt = Files.write(Path.of("target/public-surface.txt"), built).toAbsolutePath();
    Set<String> listed = new TreeSet<>(Files.readAllLines(LIST));

    assertThat(listed.stream().filter(line -> !built.contains(line)))
        .as("gone or changed, which breaks programs that use it")
        .isEmpty();
    assertThat(built.stream().filter(line -> !listed.contains(line)))
        .as("new; to promise it for good, copy %s over the list", asBuilt)
        .isEmpty();
  }
}
