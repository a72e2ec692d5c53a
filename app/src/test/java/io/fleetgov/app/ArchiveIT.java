package io.fleetgov.app;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import io.fleetgov.app.ecu.Tools;
import io.fleetgov.schemas.internal.files.Folders;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The archive, unpacked elsewhere and run on runtimes that have no compiler. */
class ArchiveIT {
  /** What a JRE has beside the standard, and fleetgov may use. */
  private static final String MODULES =
      "java.se,jdk.charsets,jdk.crypto.ec,jdk.httpserver,jdk.incubator.vector,jdk.localedata,jdk.management,jdk.unsupported,jdk.zipfs";

  @TempDir Path folder;
  private Path home;

  @BeforeEach
  void unpack() throws Exception {
    home = Files.createDirectory(folder.resolve("my apps"));
    run("tar", "xzf", ServiceProcess.ROOT.resolve("app/target/fleetgov.tar.gz"), "-C", home);
  }

  @Test
  void aDemoThatServesEndsWithZeroAndASecondOneCarriesOn() throws Exception {
    Path jre = jreOf(Path.of(System.getProperty("java.home")));
    try (ServiceProcess demo =
        start(
            jre,
            "demo",
            "--serve",
            "--port",
            0,
            "--vehicles",
            5,
            "--duration",
            2,
            "--data-dir",
            "my data",
            "--json")) {
      ServiceProcess.until(
          "the demo's end",
          () ->
              demo.log().contains("the drive is over")
                  && demo.ask("api/fleet").body().contains("\"samples_decided\":1000,"));
      assertThat(demo.ask("dashboard.js").body()).contains("uPlot");
      JsonNode first = quiet(demo.stop());
      assertThat(first.get("dashboard").asText()).isEqualTo(demo.url());

      JsonNode second = demo(jre);
      assertThat(second.get("release")).isEqualTo(first.get("release"));
      assertThat(second.get("dataset_rows").asInt())
          .isGreaterThan(first.get("dataset_rows").asInt());
    }
  }

  @Test
  void itHasTheManualCompletionAndEveryLibrarysLicence() throws Exception {
    Path archive = home.resolve("fleetgov");
    assertThat(archive.resolve("docs/tutorials/judge-your-log.md")).exists();
    assertThat(archive.resolve("docs/images/verdict.png")).exists();
    assertThat(Tools.run(archive, "./fleetgov", "--version")).startsWith("fleetgov ");

    String complete =
        "source completion/fleetgov.bash; COMP_WORDS=(fleetgov models list --det); COMP_CWORD=3;"
            + " COMP_LINE=${COMP_WORDS[*]}; _complete_fleetgov 2>/dev/null; echo ${COMPREPLY[*]}";
    assertThat(Tools.run(archive, "bash", "-c", complete)).isEqualToIgnoringNewLines("--details");

    String list = Files.readString(archive.resolve("licences/LIBRARIES.txt"));
    List<String> listed =
        Pattern.compile("(?m)^(\\S+) (\\S+) \\(.*\\)\n(  Home: .*\n)?  Licence: ")
            .matcher(list)
            .results()
            .map(library -> library.group(1) + "-" + library.group(2))
            .toList();
    assertThat(Folders.namesIn(archive.resolve("lib")))
        .filteredOn(jar -> listed.stream().noneMatch(jar::startsWith))
        .isNotEmpty()
        .allMatch(
            jar -> Files.isDirectory(ServiceProcess.ROOT.resolve(jar.replaceFirst("-\\d.*", ""))),
            "one of fleetgov's modules");
    assertThat(list).containsPattern("weka-stable .*\n.*\n  Licence: GNU General Public License");
    try (Stream<Path> files = Files.walk(archive.resolve("licences"))) {
      assertThat(files).anyMatch(file -> file.toString().matches(".*/kafka-clients.*/NOTICE"));
    }
  }

  @Test
  void onJava25ItHasNoOtherWarning() throws Exception {
    Path installed = Path.of(System.getProperty("java.home")).getParent();
    Optional<Path> jdk =
        Folders.namesIn(installed).stream()
            .filter(name -> name.matches("(.*\\D)?25(\\D.*)?"))
            .map(installed::resolve)
            .filter(each -> Files.isExecutable(each.resolve("bin/jlink")))
            .findFirst();
    assumeTrue(jdk.isPresent(), "no JDK 25 beside this one");
    Path jre = jreOf(jdk.get());

    demo(jre);
    try (ServiceProcess export =
        start(jre, "dataset", "export", "--data-dir", "my data", "--out", "rows.parquet")) {
      assertThat(export.awaitEnd()).extracting(Run::status, Run::err).containsExactly(0, "");
    }
  }

  private JsonNode demo(Path jre) throws Exception {
    try (ServiceProcess demo =
        start(jre, "demo", "--vehicles", 5, "--duration", 2, "--data-dir", "my data", "--json")) {
      return quiet(demo.awaitEnd());
    }
  }

  private static JsonNode quiet(Run demo) throws IOException {
    assertThat(demo.err()).startsWith(Run.INCUBATOR_WARNING);
    assertThat(demo.err().lines().skip(1))
        .allMatch(line -> line.matches("\\d\\d:\\d\\d:\\d\\d (?!WARN|ERROR).*"));
    assertThat(demo.json().get("samples_labelled").asInt()).isEqualTo(1_000);
    return demo.json();
  }

  private ServiceProcess start(Path jre, Object... args) {
    Map<String, String> environment =
        Map.of(
            "JAVA_HOME",
            jre.toString(),
            // These demos are over before the optimising compiler has repaid its work.
            "FLEETGOV_JAVA_OPTS",
            "-Djava.io.tmpdir=. -XX:+UseSerialGC -XX:TieredStopAtLevel=1");
    return new ServiceProcess(home.resolve("fleetgov/bin/fleetgov"), folder, environment, args);
  }

  private Path jreOf(Path jdk) throws Exception {
    Path jre = folder.resolve("my jre");
    run(jdk.resolve("bin/jlink"), "--add-modules", MODULES, "--output", jre);
    return jre;
  }

  private static void run(Object... command) throws Exception {
    Process process =
        new ProcessBuilder(Arrays.stream(command).map(String::valueOf).toList())
            .redirectErrorStream(true)
            .start();
    String said = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(said).isZero();
  }
}
