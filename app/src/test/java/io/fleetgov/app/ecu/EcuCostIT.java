package io.fleetgov.app.ecu;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.fleetgov.core.AirPathPlant;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.loop.Scenario;
import io.fleetgov.core.internal.profile.Driving;
import io.fleetgov.core.internal.profile.LoadFollowing;
import io.fleetgov.core.internal.profile.Profiles;
import io.fleetgov.core.internal.robust.Sensors;
import io.fleetgov.core.internal.robust.StateEstimation;
import io.fleetgov.trainer.internal.ecu.EcuExport;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a decision costs on an emulated Cortex-M4F. These are counts, which every run repeats. */
class EcuCostIT {
  private static final AirPathPlant PLANT = new AirPathPlant();
  private static final PlantSpec SPEC = PLANT.spec();
  private static final String ALL_SENSORS = "p_sm,omega_cp,air_flow,v_cm,p_ca,integrator";
  private static final int HOSTILE_DRIVES = Tools.LONG ? 5_000 : 300;

  @TempDir Path folder;

  @Test
  void theWorstDecisionFitsItsBudget() throws IOException {
    Firmware firmware = Firmware.export(folder, "--model", Firmware.TRAINED_MODEL);
    firmware.requireCrossCompiler();
    StateEstimation direct = StateEstimation.direct(PLANT);
    try (Rig rig = firmware.onHost()) {
      driveHard(rig, direct);
      rig.init();
      AtomicLong step = new AtomicLong();
      Drives.drive(
          direct,
          Scenario.ideal(Profiles.ofLevels(2, 150, 280, 130, 280)),
          (state, previous, demand) -> {
            rig.label("beside the rivals");
            double command = rig.command(state, previous, demand);
            if (previous != demand && step.getAndIncrement() % (Tools.LONG ? 2 : 20) == 0) {
              new TreeMap<>(
                      Map.of(
                          'P', "plain PRG", 'M', "plain MNN-RG", 'Q', "PRG on short predictions"))
                  .forEach(
                      (rival, name) -> {
                        rig.label(name);
                        assertThat(rig.rival(rival, state, previous, demand))
                            .as(name)
                            .isCloseTo(command, within(0.5));
                      });
            }
            return command;
          });
      assertFits(firmware, rig, 150_000);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"p_sm,omega_cp,air_flow,v_cm,integrator", ALL_SENSORS})
  void soDoesTheWorstWithTheEstimator(String names) throws IOException {
    Firmware firmware =
        Firmware.export(folder, "--model", Firmware.TRAINED_MODEL, "--sensors", names);
    firmware.requireCrossCompiler();
    try (Rig rig = firmware.onHost()) {
      driveHard(
          rig, StateEstimation.from(Sensors.named(PLANT, List.of(names.split(",", -1))), PLANT));
      assertFits(firmware, rig, 200_000);
    }
  }

  private static void driveHard(Rig rig, StateEstimation estimation) throws IOException {
    Long noise = estimation.robust() ? Long.valueOf(1) : null;
    for (var profile : Drives.profiles(PLANT, SPEC.window(), 5).entrySet()) {
      rig.label(profile.getKey().matches("(?i).*steps.*") ? "steps" : "driving");
      rig.init();
      Drives.drive(estimation, new Scenario(profile.getValue(), null, null, noise), rig::command);
    }
    rig.label("hostile");
    SplittableRandom random = new SplittableRandom(1);
    Drives.Decider bounded =
        (readings, previous, demand) ->
            SPEC.window().clamp(rig.command(readings, previous, demand));
    rig.use(Drives.largestModel(SPEC, random), SPEC);
    Drives.drive(
        estimation,
        new Scenario(
            Driving.STEPS.generate(2, HOSTILE_DRIVES / 15.0, LoadFollowing.DEFAULT, SPEC.window()),
            null,
            null,
            noise),
        Drives.withFaults(bounded, 2));
    for (int drive = 0; drive < HOSTILE_DRIVES; drive++) {
      rig.init();
      rig.use(Drives.largestModel(SPEC, random), SPEC);
      double previous = SPEC.commandEnvelope().at(random.nextDouble());
      double demand = SPEC.commandEnvelope().at(random.nextDouble());
      double[] state = Drives.stateNear(previous, PLANT, random);
      double[] readings =
          estimation.sensors().list().stream()
              .mapToDouble(sensor -> sensor.newGauge().read(state, previous, null))
              .toArray();
      for (int step = 0; step < 6; step++) {
        rig.command(readings, previous, demand);
      }
    }
  }

  private void assertFits(Firmware firmware, Rig rig, long instructions) throws IOException {
    List<Rig.Cost> costs = firmware.replayOnEmulator(rig, List.of());
    costs.stream()
        .filter(cost -> "dPMQ".indexOf(cost.question()) >= 0)
        .collect(
            Collectors.groupingBy(
                Rig.Cost::label, TreeMap::new, Collectors.summarizingLong(Rig.Cost::instructions)))
        .forEach(
            (label, sums) ->
                System.out.printf(
                    "ECU %s: %d decisions, mean %.0f, worst %d%n",
                    label, sums.getCount(), sums.getAverage(), sums.getMax()));
    List<Rig.Cost> decisions = costs.stream().filter(cost -> cost.question() == 'd').toList();
    long worst = decisions.stream().mapToLong(Rig.Cost::instructions).max().orElseThrow();
    long stack = decisions.stream().mapToLong(Rig.Cost::stackBytes).max().orElseThrow();
    Firmware.Size size = firmware.size(List.of());
    System.out.printf("ECU: flash %d, RAM %d, stack %d%n", size.flash(), size.ram(), stack);

    long bound = boundFromLoops(firmware);
    assertThat(bound).isLessThanOrEqualTo(instructions);
    // The inputs are hard enough only if they come near the bound.
    assertThat(worst).isBetween(bound * 8 / 10, bound);
    assertThat(stack).isBetween(256L, 2_048L);
    assertThat(size.flash()).as("flash").isLessThanOrEqualTo(48_000);
    assertThat(size.ram()).as("RAM").isLessThanOrEqualTo(8_000);
  }

  /** See {@code longest_path.c}. */
  private static long boundFromLoops(Firmware firmware) throws IOException {
    Matcher steps =
        Pattern.compile("prediction_steps = (\\d+)")
            .matcher(Files.readString(firmware.folder().resolve(EcuExport.GENERATED)));
    assertThat(steps.find()).isTrue();
    long stretches = Long.parseLong(steps.group(1)) / 4;
    Map<String, List<Long>> paths = new TreeMap<>();
    firmware
        .runOnEmulator(
            Firmware.testFiles("longest_path.c"),
            List.of(
                "-Wl,--wrap=fleetgov_bound_rest,--wrap=fleetgov_rows_require,--wrap=fleetgov_violated"))
        .lines()
        .filter(line -> line.matches("\\w+( \\d+){3}"))
        .map(line -> List.of(line.split(" ", -1)))
        .forEach(
            words -> paths.put(words.get(0), words.stream().skip(1).map(Long::valueOf).toList()));
    System.out.println("ECU forced paths, as instructions, rows and tests for an end: " + paths);

    // A row for each step and constraint; a test for each stretch, and seven to aim the last trial.
    assertThat(paths.get("never_ending")).endsWith(12 * stretches, 2 * stretches + 7);
    assertThat(paths.get("rows_never_holding")).endsWith(12 * stretches, 2 * stretches + 8);
    assertThat(paths.get("recovering")).endsWith(0L, 20 * stretches / 9);
    return paths.values().stream().mapToLong(path -> path.get(0)).max().orElseThrow();
  }
}
