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
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;

/** Headless Chromium. A test that asks for it is skipped where there is none. */
public final class Browser {
  private Browser() {}

  /** A page's body once its scripts have run without an error, less those scripts. */
  public static String bodyOf(Path page, Path scratch) throws Exception {
    List<String> command = new ArrayList<>(List.of(onPath("chromium").toString()));
    command.addAll(flags(scratch));
    Collections.addAll(command, "--enable-logging=stderr", "--dump-dom", page.toUri().toString());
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

  /** A browser to click in, which the caller must quit. */
  public static ChromeDriver open(Path scratch) {
    ChromeOptions options =
        new ChromeOptions().setBinary(onPath("chromium").toFile()).addArguments(flags(scratch));
    options.setCapability("goog:loggingPrefs", Map.of("browser", "ALL"));
    return new ChromeDriver(
        new ChromeDriverService.Builder()
            .usingDriverExecutable(onPath("chromedriver").toFile())
            .build(),
        options);
  }

  private static List<String> flags(Path scratch) {
    List<String> flags =
        new ArrayList<>(
            List.of(
                "--user-data-dir=" + scratch.resolve("profile"),
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--window-size=1150,1400"));
    if (System.getProperty("user.name").equals("root")) {
      flags.add("--no-sandbox");
    }
    return flags;
  }

  private static Path onPath(String program) {
    Optional<Path> found =
        Arrays.stream(System.getenv("PATH").split(File.pathSeparator, -1))
            .map(place -> Path.of(place, program))
            .filter(Files::isExecutable)
            .findFirst();
    assumeTrue(found.isPresent(), "no " + program + " on the PATH");
    return found.get();
  }
}
