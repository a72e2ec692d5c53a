package io.fleetgov.app;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Choosing a plant and its conditions, with no Kafka. */
class PlantCommandsTest {
  /** Maven builds that module before this one. */
  private static final Path EXAMPLE = Path.of("../example-plant/target/classes");

  @TempDir Path folder;
  private Path profile;
  private Path out;

  @BeforeEach
  void writeProfile() throws IOException {
    profile =
        Files.writeString(
            folder.resolve("steps.csv"), "time_s,current_a\n0,130\n1,250\n3,170\n5,170\n");
    out = folder.resolve("out.csv");
  }

  private Run simulate(Object... flags) {
    return Run.of(
        Stream.concat(
                Stream.of("simulate", "--profile", profile, "--out", out, "--json"),
                Stream.of(flags))
            .toArray());
  }

  private double[] evaluated(String column, Object... flags) throws IOException {
    Path labels = folder.resolve("labels.csv");
    Run.of(
            Stream.concat(Stream.of("evaluate", out, "--out", labels, "--json"), Stream.of(flags))
                .toArray())
        .json();
    return Run.column(Run.csv(labels), column);
  }

  @Test
  void aRobustRunIsALogThatGivesItsCommandsAgain() throws IOException {
    JsonNode plain = simulate("--plant", "nine-state", "--disturbed", "--noise").json();
    JsonNode robust =
        simulate("--plant", "nine-state", "--disturbed", "--noise", "--robust").json();

    assertThat(plain.get("peak_surge_pa").asDouble()).isPositive();
    assertThat(robust.get("peak_surge_pa").asDouble()).isNegative();
    assertThat(robust.get("demands_clamped").asInt()).isEqualTo(100);
    assertThat(Run.column(Run.csv(out), "demand_a")[0]).isEqualTo(140);
    assertThat(evaluated("guarded_a", "--robust"))
        .isEqualTo(Run.column(Run.csv(out), "command_a"))
        .isNotEqualTo(evaluated("guarded_a"));
  }

  @Test
  void aSlowerLogIsFilteredAndOneThatIsTooSlowIsSaidNotToBe() throws IOException {
    simulate("--noise", "--duration", 6).json();
    List<String> lines = Files.readAllLines(out);
    Files.write(out, IntStream.rangeClosed(0, 60).mapToObj(i -> lines.get(10 * i)).toList());
    assertThat(Run.of("evaluate", out, "--robust", "--out", folder.resolve("labels.csv")).out())
        .contains("samples_labelled")
        .doesNotContain("started anew");

    Files.write(out, IntStream.rangeClosed(0, 10).mapToObj(i -> lines.get(60 * i)).toList());

    assertThat(Run.of("evaluate", out, "--robust", "--out", folder.resolve("labels.csv")).out())
        .contains("started anew at 9 of 10 rows");
  }

  @Test
  void aHorizonThatIsTooShortGetsAWarning() throws IOException {
    assertThat(Run.of("plant", "--json").json().get("warnings")).isEmpty();
    assertThat(
            Run.of(
                    "plant",
                    "--parameters",
                    Files.writeString(folder.resolve("short.txt"), "horizon_steps = 3"))
                .out())
        .contains("lengthen the horizon");
  }

  @Test
  void theSeedDecidesTheNoise() throws IOException {
    List<String> files = new ArrayList<>();
    for (int seed : new int[] {1, 1, 2}) {
      simulate("--noise", "--seed", seed, "--duration", 0.1).json();
      files.add(Files.readString(out));
    }
    assertThat(files.get(0)).isEqualTo(files.get(1)).isNotEqualTo(files.get(2));
  }

  @Test
  void aParameterFileMovesTheLimitThatIsRidden() throws IOException {
    Path file = folder.resolve("plant.txt");
    JsonNode shown = Run.of("plant", "--out", file, "--json").json();
    assertThat(Run.of("plant", "--parameters", file, "--json").json().get("hash"))
        .isEqualTo(shown.get("hash"));
    OnBroker.assertRefused(Run.of("plant", "--out", file), "it exists");

    Files.writeString(
        file, Files.readString(file).replace("# min_oxygen_ratio = 1.9", "min_oxygen_ratio = 1.6"));
    assertThat(simulate("--parameters", file, "--governor", "prg").json().get("violations").asInt())
        .isZero();
    assertThat(Run.column(Run.csv(out), "command_a")[100]).isCloseTo(130 * 2 / 1.6, within(0.01));
  }

  @Test
  void aPlantFromAJarIsSimulatedAndItsLogEvaluated() throws IOException {
    Files.writeString(profile, "time_s,demand [rad]\n0,0\n0.2,1.4\n2,1.4\n");
    assertThat(
            simulate("--plant-jar", EXAMPLE, "--governor", "prg")
                .json()
                .get("lag_rms_a")
                .asDouble())
        .isPositive();

    assertThat(Files.readAllLines(out).get(0))
        .isEqualTo(
            "vehicle_id,time_s,angle_rad,speed_rad_s,torque_nm,previous_a,demand_a,command_a,overload_nm,drop_rad_s");
    assertThat(evaluated("label_a", "--plant-jar", EXAMPLE, "--plant", "robot-arm"))
        .hasSize(100)
        .isEqualTo(Run.column(Run.csv(out), "command_a"));
    assertThat(
            simulate("--plant-jar", EXAMPLE, "--noise", "--robust")
                .json()
                .get("violations")
                .asInt())
        .isZero();
  }

  @Test
  void wrongChoicesAreRefusedWithTheRemedy() {
    OnBroker.assertRefused(simulate("--disturbed"), "need --plant nine-state");
    OnBroker.assertRefused(simulate("--plant", "boiler"), "there is no plant 'boiler'");
    OnBroker.assertRefused(simulate("--plant", "boiler", "--plant-jar", EXAMPLE), "robot-arm");
    OnBroker.assertRefused(simulate("--plant-jar", profile), "not a jar");
    OnBroker.assertRefused(simulate("--plant-jar", folder), "offers no plant");
    OnBroker.assertRefused(simulate("--plant", "nine-state", "--humidity", 50), "from 0 to 1");
    OnBroker.assertRefused(simulate("--solver-iterations", 4), "needs --solver bisection");
    OnBroker.assertRefused(Run.of("demo", "--hidden-units", "6x"), "such as 10 or 6x4");
    OnBroker.assertRefused(Run.of("study", "--out", profile), "steps.csv");
    assertThat(out).doesNotExist();
  }
}
