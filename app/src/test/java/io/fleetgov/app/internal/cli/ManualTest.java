package io.fleetgov.app.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.fleetgov.app.ServiceProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The manual's links, commands, flags and length. */
class ManualTest {
  private static final Path ROOT = ServiceProcess.ROOT.normalize();
  private static final Path DOCS = ROOT.resolve("docs");
  private static final Manual MANUAL = new Manual();

  static List<Path> pages() throws IOException {
    List<Path> pages = new ArrayList<>(manual());
    try (Stream<Path> files = Files.walk(ROOT, 2)) {
      files
          .filter(file -> file.toString().endsWith(".md") && !pages.contains(file))
          .toList()
          .forEach(pages::add);
    }
    return pages;
  }

  private static List<Path> manual() throws IOException {
    try (Stream<Path> files = Files.walk(DOCS)) {
      return Stream.concat(Stream.of(ROOT.resolve("README.md")), files)
          .filter(file -> file.toString().endsWith(".md"))
          .toList();
    }
  }

  @ParameterizedTest
  @MethodSource("pages")
  void everyLinkCommandAndFlagIsReal(Path page) throws IOException {
    // The archive has only these.
    List<Path> shipped =
        page.startsWith(DOCS) ? List.of(DOCS, ROOT.resolve("examples")) : List.of(ROOT);
    assertThat(Manual.brokenLinks(page, shipped)).as("links of %s", page).isEmpty();
    assertThat(MANUAL.wrongCommands(page)).as("commands of %s", page).isEmpty();
  }

  @Test
  void theChecksFindEachKindOfMistake(@TempDir Path folder) throws IOException {
    Path page =
        Files.writeString(
            folder.resolve("page.md"),
            """
            # It's here
            [a](#its-here) [b](#gone) [c](gone.md) [d](..)
            `--json` `--jsno` `report --last 5` `report --vehicles 5` `models lsit` `./fleetgov dmeo`
            ```sh
            ./fleetgov demo --serve  # fine
            ./fleetgov simulate --out run.csv
            ```
            """);
    assertThat(Manual.brokenLinks(page, List.of(folder))).containsExactly("#gone", "gone.md", "..");
    assertThat(MANUAL.wrongCommands(page))
        .map(wrong -> wrong.replaceFirst(":.*", ""))
        .containsExactly(
            "./fleetgov simulate --out run.csv",
            "--jsno",
            "report --vehicles 5",
            "models lsit",
            "./fleetgov dmeo");
  }

  @Test
  void theIndexLeadsToEveryPageAndAllAreShortEnoughToRead() throws IOException {
    String index = Files.readString(DOCS.resolve("README.md"));
    int words = 0;
    for (Path page : manual()) {
      words += Files.readString(page).strip().split("\\s+", -1).length;
      if (!page.endsWith("README.md")) {
        assertThat(index).contains("(" + DOCS.relativize(page) + ")");
      }
    }
    assertThat(words).isLessThanOrEqualTo(20_000);
  }

  @Test
  void thePagesThatTheCodeNamesExist() throws IOException {
    Pattern named = Pattern.compile("docs/[a-z/-]+\\.md");
    try (Stream<Path> files = Files.walk(ROOT)) {
      for (Path file :
          files
              .filter(each -> each.toString().matches(".*\\.(java|avsc|[ch]|py|sh|conf|ya?ml)"))
              .filter(each -> !ROOT.relativize(each).toString().contains("target/"))
              .toList()) {
        for (MatchResult page : named.matcher(Files.readString(file)).results().toList()) {
          assertThat(ROOT.resolve(page.group())).as("named in %s", file).exists();
        }
      }
    }
  }
}
