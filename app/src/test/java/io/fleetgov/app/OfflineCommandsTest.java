package io.fleetgov.app;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class OfflineCommandsTest {
  @TempDir Path folder;
  private Path profile;
  private Path out;

  @BeforeEach
  void writeProfile() throws IOException {
    profile =
        Files.writeString(
            folder.resolve("step.csv"), "time_s,current_a\n0,150\n0.5,250\n2,400\n3,400\n");
    out = folder.resolve("out.csv");
  }

  @Test
  void aSimulationIsALogWhoseLabelsAreThePrgsCommands() throws IOException {
    JsonNode simulated =
        Run.of("simulate", "--profile", profile, "--governor", "prg", "--out", out, "--json")
            .json();
    Path labels = folder.resolve("labels.csv");
    JsonNode evaluated = Run.of("evaluate", out, "--out", labels, "--json").json();

    assertThat(Files.readAllLines(out).get(0))
        .isEqualTo(
            "vehicle_id,time_s,p_ca_pa,omega_cp_rad_s,p_sm_pa,integrator_kg,previous_a,demand_a,command_a,starvation,surge_pa,choke_pa");
    assertThat(simulated.get("demands_clamped").asInt()).isEqualTo(100);
    assertThat(evaluated.get("samples_labelled").asInt()).isEqualTo(300);
    assertThat(Run.column(Run.csv(labels), "label_a"))
        .isEqualTo(Run.column(Run.csv(out), "command_a"));
  }

  @Test
  void aBoundedVehiclesLogEvaluatedUnderItsBudgetGivesItsOwnCommands() throws IOException {
    JsonNode simulated =
        Run.of(
                "simulate",
                "--profile",
                profile,
                "--governor",
                "bounded",
                "--budget",
                1,
                "--out",
                out,
                "--json")
            .json();
    Path labels = folder.resolve("labels.csv");
    JsonNode evaluated = Run.of("evaluate", out, "--budget", 1, "--out", labels, "--json").json();

    assertThat(simulated.required("violations").asInt()).isZero();
    assertThat(evaluated.required("budget").asInt()).isOne();
    assertThat(evaluated.at("/models/0/predictions_per_decision").asDouble()).isOne();
    assertThat(Run.column(Run.csv(labels), "guarded_a"))
        .isEqualTo(Run.column(Run.csv(out), "command_a"))
        .isNotEqualTo(Run.column(Run.csv(labels), "label_a"));
  }

  @Test
  void aBudgetIsRefusedWhereItWouldDoNothing() {
    assertThat(Run.of("simulate", "--profile", profile, "--budget", 3, "--out", out).err())
        .contains("--budget needs --governor bounded");
    assertThat(
            Run.of(
                    "simulate",
                    "--profile",
                    profile,
                    "--governor",
                    "bounded",
                    "--budget",
                    0,
                    "--out",
                    out)
                .err())
        .contains("--budget must be from 1 to 16, not 0");
    assertThat(Run.of("train", "--budget", 2).err()).contains("--budget needs --out");
    assertThat(Run.of("fleet", "--remote", "--budget", 2).err())
        .contains("give --budget to govern");
    assertThat(out).doesNotExist();
  }

  @Test
  void aSimulatedVehicleSaysWhatDemandItDidNotServe() throws IOException {
    Path idling =
        Files.writeString(folder.resolve("idle.csv"), "time_s,current_a\n0,150\n1,25\n2,25\n");

    JsonNode simulated = Run.of("simulate", "--profile", idling, "--out", out, "--json").json();

    assertThat(
            OnBroker.counts(
                simulated, "health_demand_below_window", "unserved_mean_a", "unserved_worst_a"))
        .containsExactly(100, 100, -100);
  }

  @Test
  void theShadowSeesWhatAnUngovernedVehicleApplied() throws IOException {
    int violations =
        Run.of(
                "simulate",
                "--profile",
                profile,
                "--governor",
                "none",
                "--duration",
                2,
                "--out",
                out,
                "--json")
            .json()
            .get("violations")
            .asInt();
    JsonNode evaluated =
        Run.of("evaluate", out, "--out", folder.resolve("labels.csv"), "--json").json();
    assertThat(evaluated.get("applied_violations").asInt()).isEqualTo(violations).isPositive();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "steps.csv",
        "steps-spreadsheet.csv",
        "steps-logger.tsv",
        "steps-rates.mf4",
        "steps.mat"
      })
  void labelsAgreeWithAnIndependentRun(String log) throws IOException {
    assertThat(Run.of("evaluate", Run.LOGS.resolve(log), "--out", out).status()).isZero();
    assertThat(Run.column(Run.csv(out), "label_a"))
        .containsExactly(
            Run.column(Run.csv(Run.LOGS.resolve("steps.csv")), "command_a"), within(0.01));
  }

  @Test
  void inspectSaysWhatWasDoneToEachSignal() throws IOException {
    JsonNode overview = Run.of("inspect", Run.LOGS.resolve("steps-rates.mf4"), "--json").json();

    assertThat(overview.get("format").asText()).isEqualTo("MDF");
    assertThat(overview.get("columns").findValuesAsText("samples"))
        .contains("gives the rows their times; logged every 0.01 s")
        .endsWith("held at 297 of 300 rows; logged when it changes");
  }

  @Test
  void aDamagedLogKeepsARowForEveryRow() throws IOException {
    JsonNode result =
        Run.of("evaluate", Run.LOGS.resolve("steps-damaged.csv"), "--out", out, "--json").json();

    assertThat(
            Stream.of("samples_labelled", "samples_rejected", "samples_duplicate", "gaps")
                .map(name -> result.get(name).asInt()))
        .containsExactly(276, 4, 1, 1);
    List<CSVRecord> rows = Run.csv(out);
    assertThat(rows).hasSize(281);
    assertThat(rows)
        .filteredOn(row -> row.get("label_a").isEmpty())
        .extracting(row -> row.get("status"))
        .containsExactly("unreadable", "unreadable", "unreadable", "outside_envelope", "duplicate");
    assertThat(rows.get(60).get("reason")).contains("omega_cp_rad_s is 0.0");
  }

  @Test
  void aVehicleIdStaysText() throws IOException {
    String log =
        Files.readString(Run.LOGS.resolve("steps.csv")).replace("bench-1", "\"=1+1,\"\"x\"\"\"");
    assertThat(
            Run.of("evaluate", Files.writeString(folder.resolve("log.csv"), log), "--out", out)
                .status())
        .isZero();
    assertThat(Run.csv(out)).extracting(row -> row.get("vehicle_id")).containsOnly("'=1+1,\"x\"");
  }

  @Test
  void inspectSaysWhatItRead() throws IOException {
    JsonNode log = Run.of("inspect", Run.LOGS.resolve("steps-spreadsheet.csv"), "--json").json();
    assertThat(
            Stream.of("kind", "encoding", "rows", "duration_s").map(name -> log.get(name).asText()))
        .containsExactly("telemetry", "windows-1252", "300", "2.99");
    assertThat(log.at("/columns/1/unit").asText()).isEqualTo("kPa");
    assertThat(log.at("/columns/1/min").asDouble()).isCloseTo(168_000, within(500.0));
    assertThat(Run.of("inspect", profile).out()).contains("current", "outside the window");
  }

  @Test
  void aMappingKeepsTheFlagsAndAFlagWinsOverIt() throws IOException {
    Path cycles =
        Files.writeString(folder.resolve("cycles.csv"), "t [s];slow;fast\n0;9;36\n100;9;36\n");
    Path mapping = folder.resolve("mapping.txt");
    Run saved =
        Run.of(
            "inspect",
            cycles,
            "--column",
            "speed=fast",
            "--unit",
            "speed=km/h",
            "--save-mapping",
            mapping,
            "--json");

    assertThat(saved.json().get("distance_km").asDouble()).isEqualTo(1);
    assertThat(Run.of("inspect", cycles, "--mapping", mapping, "--json")).isEqualTo(saved);
    assertThat(
            Run.of("inspect", cycles, "--mapping", mapping, "--column", "SPEED=slow", "--json")
                .json()
                .get("distance_km")
                .asDouble())
        .isEqualTo(0.25);
    assertThat(
            Run.of("simulate", "--profile", cycles, "--mapping", mapping, "--out", mapping).err())
        .contains("would overwrite");
  }

  @Test
  void aLogWithNoIntegratorGetsNearlyTheSameLabelsAndAMark() throws IOException {
    Path clean = Run.LOGS.resolve("steps.csv");
    Path log =
        Files.writeString(
            folder.resolve("log.csv"), Files.readString(clean).replace("integrator_kg", "other"));

    assertThat(Run.of("evaluate", log, "--out", out).out()).contains("estimated");
    assertThat(Run.csv(out)).extracting(row -> row.get("state_source")).containsOnly("estimated");
    assertThat(Run.column(Run.csv(out), "label_a"))
        .containsExactly(Run.column(Run.csv(clean), "command_a"), within(0.01));
    assertThat(Run.of("inspect", out, "--json").json().get("state_source").asText())
        .isEqualTo("estimated");
  }

  @Test
  void aLogThatIsRefusedAtItsEndLeavesTheOldOutputAsItWas() throws IOException {
    Path log =
        Files.writeString(
            folder.resolve("log.csv"),
            Files.readString(Run.LOGS.resolve("steps.csv")) + "1,".repeat(20));
    Files.writeString(out, "old");

    assertThat(Run.of("evaluate", log, "--out", out).err()).contains("line 302");
    assertThat(out).hasContent("old");
    assertThat(folder).isDirectoryNotContaining("glob:**.partial");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          simulate --profile missing.csv --out OUT                | missing.csv: cannot read it
          simulate --profile PROFILE --governor nn --out OUT      | --model
          simulate --profile PROFILE --governor fast --out OUT    | 'fast'
          simulate --profile PROFILE --duration NaN --out OUT     | --duration must be from
          simulate --profile PROFILE --model PROFILE --out OUT    | not valid JSON
          simulate --profile PROFILE --out PROFILE                | would overwrite
          simulate --profile PROFILE --out PROFILE/out.csv        | is a file, not a folder
          evaluate PROFILE --out OUT                              | not a telemetry log
          inspect PROFILE --unit current=kW                       | no unit of current
          inspect PROFILE --column colour=red                     | is no role
          demo --vehicle 5                                        | size is --vehicles
            demo --vehicles 0                                       | --vehicles must be from
          govern                                                  | --allow-unsigned
          report --bootstrap-server no-port                       | no-port
          """)
  void badInputExitsWithTwoAndAShortMessage(String line, String message) {
    Run run =
        Run.of(
            Arrays.stream(line.split(" ", -1))
                .map(
                    arg ->
                        arg.replace("PROFILE", profile.toString()).replace("OUT", out.toString()))
                .toArray());
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains(message);
    assertThat(run.err().lines()).hasSizeBetween(1, 2);
    assertThat(run.out()).isEmpty();
    assertThat(out).doesNotExist();
  }
}
