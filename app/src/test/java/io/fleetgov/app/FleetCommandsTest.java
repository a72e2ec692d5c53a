package io.fleetgov.app;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import io.fleetgov.logs.internal.files.ParameterFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The commands that judge an existing fleet, but for what its tutorial runs. */
class FleetCommandsTest {
  private static final Path EXAMPLES = ServiceProcess.ROOT.resolve("examples");

  @TempDir Path folder;

  private JsonNode simulate(String name, String profile, String flags) throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("profile.csv"), "time_s,current_a\n" + profile.replace('~', '\n'));
    return Run.of(
            Stream.concat(
                    Stream.of(
                        "simulate", "--json", "--profile", file, "--out", folder.resolve(name)),
                    Stream.of(flags.split(" ", -1)))
                .toArray())
        .json();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"p_ca,omega_cp,p_sm", "p_sm,omega_cp,air_flow", "p_ca,omega_cp,p_sm,v_cm"})
  void aNoisyPlantAtRestHasNoViolation(String sensors) throws IOException {
    simulate(
        "log.csv",
        "0,191~10,191",
        "--plant nine-state --disturbed --noise --governor none --sensors " + sensors);
    JsonNode result =
        Run.of(
                "evaluate",
                folder.resolve("log.csv"),
                "--robust",
                "--out",
                folder.resolve("out.csv"),
                "--json")
            .json();

    assertThat(
            OnBroker.counts(result, "samples_labelled", "command_violations", "applied_violations"))
        .containsExactly(1_000, 0, 0);
  }

  @Test
  void aLimitersViolationsAreItsOwnAndEachVehicleHasItsVerdict() throws Exception {
    int truth =
        simulate("hard.csv", "0,260~1,150~8,150", "--governor slew --rise 100 --fall 80")
            .get("violations")
            .asInt();
    simulate("soft.csv", "0,200~1,190~8,190", "--governor slew --rise 100 --fall 10");
    Path log =
        Files.writeString(
            folder.resolve("log.csv"),
            Files.readString(folder.resolve("hard.csv")).replace("simulated", "<b>hard")
                + Files.readString(folder.resolve("soft.csv")).replaceFirst(".*\n", ""));
    JsonNode shadow = Run.of("evaluate", log, "--out", folder.resolve("out.csv"), "--json").json();
    JsonNode verdict =
        Run.of("compare", log, "--html", folder.resolve("page.html"), "--json").json();

    assertThat(truth).isGreaterThan(100);
    assertThat(OnBroker.counts(shadow, "applied_violations", "command_violations"))
        .containsExactly(truth, 0);
    assertThat(verdict.at("/logged/violations_surge_pa").asInt()).isEqualTo(truth);
    assertThat(
            Stream.of("/governed", "/best_slew", "/vehicles/1/logged")
                .map(side -> verdict.requiredAt(side + "/violations").asInt()))
        .containsOnly(0);
    assertThat(verdict.at("/governed/lag_rms_a").asDouble())
        .isLessThan(verdict.at("/best_slew/lag_rms_a").asDouble());
    assertThat(verdict.get("verdict")).hasSize(3);
    assertThat(Files.readString(folder.resolve("page.html")))
        .contains("hard")
        .doesNotContain("<b>hard");
  }

  @Test
  void aQuietLogNeedsNoLimiterAndItsShutdownIsSaidToBeLeftOut() throws IOException {
    simulate("log.csv", "0,191~5,191", "--noise --governor none");
    Path log = folder.resolve("log.csv");
    // From 4 s on the applied current is an offset, as of a stack that is switched off.
    Files.writeString(
        log,
        Files.readString(log).replaceAll("(?m)^(simulated,4\\..*,191.0,191.0),191.0,", "$1,-0.3,"));

    assertThat(Run.of("compare", log).out())
        .contains(
            "broke no limit",
            "needs no rate limit",
            "nothing of the 20 % of its rows",
            "the applied command is -0.3");
  }

  @Test
  void aPlantThatDoesNotFitTheLogIsNotTrusted() throws IOException {
    simulate(
        "log.csv",
        "0,260~1,150~8,150",
        "--plant nine-state --disturbed --noise --governor slew --rise 100 --fall 80");

    assertThat(Run.of("compare", folder.resolve("log.csv")).out())
        .contains("Do not trust these figures", "fleetgov fit");
  }

  @Test
  void aSuppliersTableGivesTheSmallWheelItsMapBack() throws Exception {
    Path whole = EXAMPLES.resolve("small-wheel.txt");
    Path noMap =
        Files.writeString(
            folder.resolve("start.txt"),
            Files.readString(whole).replaceAll("(?m)^(map|surge|choke)_.*", ""));
    Path out = folder.resolve("stack.txt");
    Run fit =
        Run.of(
            "fit",
            "--parameters",
            noMap,
            "--compressor-map",
            EXAMPLES.resolve("small-wheel-map.csv"),
            "--out",
            out,
            "--json");

    assertThat(fit.json().get("warnings")).isEmpty();
    assertThat(ParameterFile.read(out).equilibrium(500)[1] * 30 / Math.PI)
        .isCloseTo(130_000, withinPercentage(0.5));
    assertThat(Run.of("plant", "--parameters", noMap).err())
        .contains("fit the map to your compressor's own table");
    assertThat(Browser.bodyOf(folder.resolve("stack-map.html"), folder))
        .contains("140,000 rpm", "fitted speed lines");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      simulate --profile LOG --out OUT --governor slew --rise 10           | go together
      simulate --profile LOG --out OUT --governor slew --rise 1 --fall -10 | --fall must be from
      simulate --profile LOG --out OUT --sensors p_sm                      | add compressor speed
      fit --out OUT                                                        | give a log
      fit LOG --out LOG                                                    | would overwrite
      fit LOG --out OUT                                                    | it takes 30 s
      fit --compressor-map LOG --out OUT                                   | no map_flow column
      compare LOG --html LOG                                               | would overwrite
      """)
  void aMistakeIsRefusedAndWritesNothing(String command, String cause) throws IOException {
    Path log = Files.copy(Run.LOGS.resolve("steps.csv"), folder.resolve("log.csv"));
    Path out = folder.resolve("out");
    Map<String, Object> files = Map.of("LOG", log, "OUT", out);

    OnBroker.assertRefused(
        Run.of(
            Stream.of(command.split(" ", -1))
                .map(word -> files.getOrDefault(word, word))
                .toArray()),
        cause);
    assertThat(out).doesNotExist();
    assertThat(log).hasSameTextualContentAs(Run.LOGS.resolve("steps.csv"));
  }
}
