package io.fleetgov.app;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;

/** Headless Chromium. A test that asks for it is skipped where there is none. */
public final class Browser {
  private Browser() {}

  /** A page's body once its scripts have run without an error, less those scripts. */
  public static String bodyOf(Path page, Path scratch) throws Exception {
    Optional<Path> chromium =
        Arrays.stream(System.getenv("PATH").split(File.pathSeparator, -1))
            .map(place -> Path.of(place, "chromium"))
            .filter(Files::isExecutable)
            .findFirst();
    assumeTrue(chromium.isPresent(), "no chromium on the PATH");
    List<String> command =
        new ArrayList<>(
            List.of(chromium.get().toString(), "--user-data-dir=" + scratch.resolve("profile")));
    Collections.addAll(
        command,
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
        "--enable-logging=stderr",
        "--dump-dom",
        page.toUri().toString());
    if (System.getProperty("user.name").equals("root")) {
      command.add("--no-sandbox");
    }
    Path dom = scratch.resolve("dom.html");
    Path log = scratch.resolve("browser.log");
    Process browser =
        new ProcessBuilder(command)
            .redirectOutput(dom.toFile())
            .redirectError(log.toFile())
            .start();
    try {
      assertThat(browser.waitFor(2, TimeUnit.MINUTES)).isTrue();
    } finally {
      browser.destroyForcibly();
    }
    // Script errors and blocked fetches both land on the console.
    assertThat(Files.readString(log)).doesNotContain("CONSOLE");
    String html = Files.readString(dom);
    return html.substring(html.indexOf("<body>"), html.indexOf("<script id=\"data\""));
  }
}
